"""Files in the layouts of real tools: each is read rightly, or refused with a hint that works when it is followed."""

import json
import re
import shlex
import warnings
from pathlib import Path

import pytest

import qsim_asp
from qsim_asp import ScenarioError

TRACKS = Path(__file__).parents[1] / "data" / "tracks"
TRACKMATE = "--columns x=POSITION_X,y=POSITION_Y"
SDD = "--columns id=1,xmin=2,ymin=3,xmax=4,ymax=5,frame=6"
MOVEBANK = "--columns frame=timestamp,id=individual-local-identifier,x=location-long,y=location-lat"


def keywords(options):
    words = shlex.split(options)
    return {flag.removeprefix("--"): value for flag, value in zip(words[::2], words[1::2], strict=True)}


def read(path, options="", calculus="cardinal"):
    """Returns each pair's relations in all frames, and the notes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = list(qsim_asp.qualify(path, calculus=calculus, **keywords(options)))
    relations = {key[2:-1]: [row[key] for row in rows] for key in rows[0] if key != "frame"}
    return relations, "\n".join(str(each.message) for each in caught)


def refusal(path, options="", calculus="cardinal"):
    with pytest.raises(ScenarioError) as caught:
        read(path, options, calculus)
    return str(caught.value)


def hinted(message):
    """Returns the options that a message suggests, each with those that directly follow it."""
    option = r"--(?:columns|skip|layout|north) (?:'[^']*'|[^\s;]*[^\s;,])"
    return re.findall(f"{option}(?: {option})*", message)


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "tracks.txt").write_text(text)
        return tmp_path / "tracks.txt"

    return save


@pytest.mark.parametrize(
    ("file", "options", "calculus", "relations", "note"),
    [
        ("obsmat.txt", "", "cardinal", {"1,2": ["SW"]}, "frame=1, id=2, x=3, y=5"),
        ("obsmat.txt", "--layout eth", "cardinal", {"1,2": ["SW"]}, "frame=1, id=2, x=3, y=5"),
        ("line-break.csv", "", "cardinal", {"a,b": ["SW", "", "SW"]}, ":4:1: note: a cell in quotes holds a line"),
        ("trackmate-one-header.csv", TRACKMATE, "cardinal", {"0,1": ["SW", "SE"]}, "id=TRACK_ID"),
        ("trackmate.csv", TRACKMATE, "cardinal", {"0,1": ["SW", "SE"]}, "id=TRACK_ID"),
        ("trackmate.csv", f"{TRACKMATE},id=TRACK_ID", "cardinal", {"0,1": ["SW", "SE"]}, "3 further rows"),
        ("cvat-shapes.txt", "", "rcc8", {"1,2": ["overlap", "disjoint"]}, "2 rows left out: the id -1"),
        ("sdd.txt", SDD, "rcc8", {"0,1": ["disjoint", "disjoint", "overlap"]}, "frame=6, id=1, xmin=2"),
        ("sdd.txt", f"{SDD} --skip 7=1", "rcc8", {"0,1": ["disjoint", "disjoint", ""]}, "1 row left out: 7=1"),
        ("sdd.txt", f"{SDD} --skip 7=2", "rcc8", {"0,1": ["disjoint", "disjoint", "overlap"]}, "no row has 7=2"),
        ("movebank.csv", MOVEBANK, "cardinal", {"A1,B2": ["SW", "SE"]}, "frame=timestamp"),
        ("movebank.csv", f"{MOVEBANK} --frames 2020-05-01", "cardinal", {"A1,B2": ["SW", "SE"]}, "x=location-long"),
        ("movebank.csv", f"{MOVEBANK} --frames '2020-05-01 6:30..'", "cardinal", {"A1,B2": ["SE"]}, "y=location-lat"),
        ("trackpy.csv", "--columns frame=1,id=particle", "cardinal", {"0,1": ["SW", "SE"]}, "frame=1, id=particle"),
        ("dlc.csv", "", "cardinal", {"nose,tail": ["NW", "NE"]}, "DeepLabCut"),
        ("trajnet.txt", "", "cardinal", {"1,2": ["SW", ""]}, "1 row left out: no coordinates"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_tool_s_file_is_read_and_the_notes_say_how(file, options, calculus, relations, note):
    found, notes = read(TRACKS / file, options, calculus)
    assert found == relations
    assert note in notes


@pytest.mark.parametrize(
    ("file", "doubt"),
    [
        ("zero.csv", "the ids '1' and '01' are taken as two objects"),
        ("one-box.txt", "warning: no id occurs twice"),
        ("async.csv", "warning: no relation was observed"),
    ],
)
def test_a_doubtful_reading_is_pointed_out(file, doubt):
    assert doubt in read(TRACKS / file)[1]


def test_a_box_that_passes_one_height_twice_is_still_doubted(saved):
    assert "warning: no frame has two objects" in read(saved("300,100,40,15\n302,100,40,15\n305,103,41,16\n"))[1]


def test_a_guess_is_refused_where_the_ids_are_fractions(saved):
    assert "10.5 is no id" in refusal(saved("1 10.5 3 4\n2 11.5 3 5\n"))


def test_eight_columns_are_eth_s_only_if_the_height_is_zero(saved):
    path = saved("1 1 0 5 0 0 0 0\n1 2 3 1 9 0 0 0\n")
    assert "could be laid out in several ways" in refusal(path)
    assert read(path, "--layout eth")[0] == {"1,2": ["NW"]}


def test_a_spot_without_a_track_is_left_out(saved):
    path = saved((TRACKS / "trackmate.csv").read_text() + "ID105,105,,6.9,1.0,1.0,0.0,2.0,1,2.5,1\n")
    relations, notes = read(path, TRACKMATE)
    assert relations == {"0,1": ["SW", "SE"]}
    assert "1 row left out: no id" in notes


def test_deeplabcut_s_animals_each_have_their_body_parts(saved):
    text = "scorer,n,n,n,n\nindividuals,m1,m1,m2,m2\nbodyparts,nose,nose,nose,nose\ncoords,x,y,x,y\n"
    assert read(saved(text + "0,1,1,2,2\n1,,,2,2\n2,3,1,2,2\n"))[0] == {"m1_nose,m2_nose": ["NW", "", "NE"]}


def test_a_first_row_that_begins_with_a_name_is_no_header(saved):
    assert read(saved("a,1,0,0\nb,1,5,5\n"), "--columns id=1,frame=2,x=3,y=4")[0] == {"a,b": ["SW"]}


def test_a_centre_with_an_odd_size_is_exact(saved):
    path = saved("frame,id,x,y,width,height\n1,a,0,0,3,1\n1,b,3,0,3,1\n2,a,0,0,3,1\n2,b,3,0,2,1\n")
    assert read(path, "--columns x=x,y=y,width=width,height=height", "rcc8")[0] == {"a,b": ["meet", "disjoint"]}


def test_missing_coordinates_pad_a_track_but_a_skipped_row_belongs_to_it(saved):
    rows = "frame,id,x,y,lost\n1,a,0,0,0\n1,b,5,5,0\n2,b,5,5,0\n"
    assert read(saved(rows + "2,a,NaN,NaN,0\n"))[0] == {"a,b": ["SW", "-"]}
    assert read(saved(rows + "2,a,9,9,1.0\n2,c,1,1,1\n"), "--skip LOST=1")[0] == {"a,b": ["SW", ""]}


@pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")
@pytest.mark.parametrize("skip", [["id=c", "seen=false"], {"id": ["c", "d"], 5: False}])
def test_skip_in_python_is_a_list_or_a_mapping(skip):
    rows = [["frame", "id", "x", "y", "seen"], [1, "a", 0, 0, False], [1, "b", 1, 1, True], [1, "c", 2, 2, True]]
    rows += [[2, "a", 0, 0, True], [2, "b", 1, 1, True]]
    assert [[*row.values()] for row in qsim_asp.qualify(rows, calculus="point", skip=skip)] == [
        ["1", ""],
        ["2", "less"],
    ]


# Each hint is followed.


def test_the_hints_for_a_position_beside_a_size():
    centre, corner, points = hinted(refusal(TRACKS / "interaction.csv", "", "intervals"))
    assert centre == "--columns x=x,y=y,width=length,height=width"
    assert read(TRACKS / "interaction.csv", centre, "intervals")[0] == {"1,2": ["overlaps"]}
    assert read(TRACKS / "interaction.csv", corner, "intervals")[0] == {"1,2": ["before"]}
    assert read(TRACKS / "interaction.csv", points)[0] == {"1,2": ["SW"]}
    assert hinted(refusal(TRACKS / "interaction.csv", points, "intervals")) == [centre, corner]


def test_the_hint_for_a_confidence_of_zero():
    message = refusal(TRACKS / "mot17.txt", "--objects 1,2", "rcc8")
    assert "a confidence of 0" in message
    assert read(TRACKS / "mot17.txt", hinted(message)[0], "rcc8")[0] == {"1,2": ["disjoint", "inside"]}


def test_the_hint_for_yolo_s_labels(saved):
    message = refusal(TRACKS / "ultralytics.txt", "", "rcc8")
    assert "no frames" in message
    lines = (TRACKS / "ultralytics.txt").read_text().splitlines()
    joined = saved("".join(f"{frame} {line}\n" for frame in (1, 2) for line in lines))
    expected = {"1,2": ["overlap"] * 2, "1,3": ["disjoint"] * 2, "2,3": ["disjoint"] * 2}
    assert read(joined, hinted(message)[0], "rcc8")[0] == expected


def test_the_hint_for_missing_columns_keeps_those_that_were_named():
    (template,) = hinted(refusal(TRACKS / "trackmate.csv", "--columns id=TRACK_ID"))
    options = template.replace("COLUMN", "POSITION_X", 1).replace("COLUMN", "6")
    assert options == "--columns id=TRACK_ID,x=POSITION_X,y=6"
    assert read(TRACKS / "trackmate.csv", options)[0] == {"0,1": ["SW", "SE"]}


def test_the_hints_for_two_columns_of_one_name():
    hints = hinted(refusal(TRACKS / "trackpy.csv", "--columns id=particle"))
    assert [read(TRACKS / "trackpy.csv", hint)[0] for hint in hints] == [{"0,1": ["SW", "SE"]}] * 2


@pytest.mark.parametrize(
    "text",
    [
        "frame,id,x,y\n1,1,0,0\n1,2,5,5\n1,-1,2,2\n1,-1,3,3\n",
        "frame,id,x (m),y (m)\n1,1,0,0\n1,2,5,5\n1,3,not seen,\u2013\n",
        "frame,id,x,y\n1,1,0,0\n1,2,5,5\nmean,,2.5,2.5\n",
        "frame,id,x,y\n1,1,0,0\n1,2,5,5\nEnd of the export\n",
        "1 1 0 0 7\n1 2 5 5 7\n",
    ],
)
def test_the_hint_for_rows_that_cannot_be_read(text, saved):
    assert read(saved(text), hinted(refusal(saved(text)))[0])[0] == {"1,2": ["SW"]}


def test_the_hint_for_six_columns(saved):
    path = saved("1,1,0,0,4,4\n1,2,2,2,4,4\n")
    assert read(path, hinted(refusal(path))[-1], "rcc8")[0] == {"1,2": ["overlap"]}


def test_the_hints_for_sizes_that_may_be_corners(saved):
    path = saved("1,1,10,10,20,20,0.9\n1,2,25,10,35,20,0.8\n")
    corners, sizes = hinted(read(path, "", "rcc8")[1])
    assert read(path, corners, "rcc8")[0] == {"1,2": ["disjoint"]}
    relations, notes = read(path, sizes, "rcc8")
    assert relations == {"1,2": ["overlap"]}
    assert "warning" not in notes


def test_the_hint_for_a_second_column_of_ids(saved):
    path = saved("frame,id,track_id,x,y\n1,a,1,0,0\n1,b,2,5,5\n2,b,1,0,0\n2,a,2,5,5\n")
    relations, notes = read(path)
    assert relations == {"a,b": ["SW", "NE"]}
    assert read(path, hinted(notes)[0])[0] == {"1,2": ["SW", "SW"]}


def test_the_hint_for_frames_that_are_not_there():
    frames = re.search("its frames are (.*)", refusal(TRACKS / "movebank.csv", f"{MOVEBANK} --frames 1-5"))[1]
    assert read(TRACKS / "movebank.csv", f"{MOVEBANK} --frames '{frames}'")[0] == {"A1,B2": ["SW", "SE"]}


def test_a_comma_that_may_stand_between_thousands_is_pointed_out(saved):
    assert "if it means 1200" in read(saved('frame,id,x,y\n1,a,900,0\n1,b,"1,200",5\n'))[1]
    assert "warning" not in read(saved("frame;id;x;y\n1;a;900;0,5\n1;b;1,200;5\n"))[1]


def test_other_columns_that_could_be_the_identity_draw_a_warning_whose_options_work():
    relations, notes = read(TRACKS / "two-ids.csv")
    assert relations == {"1,2": ["SW", "NE"]}
    assert "warning: 'track' and 'track_fixed' could hold the id as well" in notes
    chosen = [read(TRACKS / "two-ids.csv", option) for option in hinted(notes)]
    assert [found["1,2"] for found, _ in chosen] == [["SW", "SW"], ["SW", "SW"], ["SW", "NE"]]
    assert not any("warning" in said for _, said in chosen)


@pytest.mark.parametrize(
    ("heading", "cells", "is_warned"),
    [("particle", "7887", True), ("track_id", "7887", True), ("track", "7878", False), ("class_id", "1122", False)],
)
def test_only_a_column_that_would_give_other_tracks_draws_a_warning(heading, cells, is_warned, saved):
    rows = (f"{row},{cell}" for row, cell in zip(["1,1,0,0", "1,2,5,5", "2,1,0,0", "2,2,5,5"], cells, strict=True))
    assert ("warning" in read(saved("\n".join([f"frame,id,x,y,{heading}", *rows])))[1]) == is_warned


def test_numbered_columns_are_objects(cli):
    assert read(TRACKS / "wide.txt")[0] == {"1,2": ["SW", "SW", "SE"]}
    done = cli("solve", "-", "--observations", str(TRACKS / "wide.txt"), "--format", "json", stdin="calculus: cardinal")
    first, _, last = json.loads(done.stdout)["simulations"][0]["stages"]
    assert (first["Q[1,2]"], last["Q[1,2]"]) == ("SW", "SE")


@pytest.mark.parametrize(
    ("text", "options", "relations"),
    [
        ("time,x_1,x_2,y_1,y_2\n0.5,0,5,0,5\n0.7,NaN,5,NaN,5\n0.9,9,5,0,5", "", ["SW", "", "SE"]),
        ("A title\n1_x;1_y;2_x;2_y\n0,5;0;5;5\n9;0", "", ["SW", "-"]),
        ("t,x1,y1,x2,y2\n2,9,0,5,5\n1,0,0,5,5", "--columns frame=t", ["SW", "SE"]),
        ("frame,x1,y1,x2,y2,lost\n1,0,0,5,5,0\n2,0,0,5,5,1\n3,9,0,5,5,0", "--skip lost=1", ["SW", "", "SE"]),
        ("X1\tY1\tP1\tX2\tY2\tP2\tnote\n\t0\t1\t5\t5\t1\t\n0\t0\t1\t5\t5\t1\tok", "", ["-", "SW"]),
        ("Boxes as x1 y1 x2 y2\nframe id xmin ymin xmax ymax\n1 1 0 0 2 2\n1 2 5 5 7 7", "", ["SW"]),
        ("left1,top1,width1,height1,left2,top2,width2,height2\n0,0,2,2,5,5,2,2", "", ["NW"]),
    ],
)
def test_numbered_columns_in_their_variants(text, options, relations, saved):
    assert read(saved(text), options)[0] == {"1,2": relations}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("frame,name,x1,y1,x2,y2\n1,a,0,0,2,2\n1,b,3,3,5,5", "no column holds 'id'"),
        ("t,name,x1,y1,x2,y2\n1,a,0,0,2,2\n1,b,3,3,5,5", "write --columns frame=COLUMN"),
        ("x1,y1,x2,y2\n0,0,2,2\nend", "tracks.txt:3:1: error: this row has 1 cell"),
        ("x1,y1,x2,y2,x3\n0,0,2,2,1", "the object 3 needs exactly one column for its y"),
        ("x1,y1,x2,y2\n0,0,2,2\n0,0,2,high", "tracks.txt:3:1: error: expected a number for the y"),
    ],
)
def test_corners_of_boxes_and_faulty_numbered_columns_are_refused(text, says, saved):
    assert says in refusal(saved(text))


def test_numbered_columns_that_are_variables_stay_a_table_of_frames(saved):
    text = "variables: {x1: 0..2, y1: 0..2, x2: 0..2, y2: 0..2}"
    scenario = qsim_asp.loads(text, observations=saved("frame,x1,y1,x2,y2\n1,0,0,0,0\n2,2,0,0,0"))
    assert (scenario.objects, qsim_asp.solve(scenario).steps) == ((), 2)
