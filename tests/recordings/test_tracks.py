"""Tracks as spreadsheets and trackers write them."""

import re

import pytest

import qsim_asp
from qsim_asp import ScenarioError, ScenarioWarning

pytestmark = pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")

HEADER = "frame,id,left,top,width,height"
ROWS = ["1,1,0.1,0,0.2,2", "1,2,0.3,0,1.5,2", "2,1,0.5,0.5,0.2,1", "3,1,2.5,0,0.2,2", "3,2,0.3,0,1.5,2", "4,2,0,0,1,1"]
CLEAN = "\n".join([HEADER, *ROWS, ""])


@pytest.fixture
def read(tmp_path):
    def relations(text, calculus="rcc8", encoding="utf-8", **options):
        (tmp_path / "tracks.csv").write_bytes(text.encode(encoding))
        return [row["Q[1,2]"] for row in qsim_asp.qualify(tmp_path / "tracks.csv", calculus=calculus, **options)]

    return relations


EXPECTED = ["meet", "", "disjoint", "-"]  # In floating point, 0.1 + 0.2 is more than 0.3.


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n"),
        "\ufeff" + CLEAN,
        "Camera 3, north gate\n\n" + CLEAN,
        CLEAN.replace(HEADER, HEADER.upper()),
        CLEAN.replace("frame,id", "Time,Object"),
        "\n".join([HEADER, *reversed(ROWS)]),
        re.sub(r"(?m)^(\d),(\d)", r"\1.0,\2.0", CLEAN),
        re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
        CLEAN + "2,2,NaN,NaN,NaN,NaN\n",
        CLEAN + "2,2,,,,\n",
        CLEAN + "2,2,?,?,?,?\n",
        CLEAN + "2,,0,0,1,1\n2,None,0,0,1,1\n",
        CLEAN.replace(HEADER, f"{HEADER}\nFrame,Track,Left,Top,Width,Height\n,,(px),(px),(px),(px)"),
        CLEAN.replace(HEADER, f"{HEADER},note").replace("0.2,1\n", '0.2,1,"not\n2,2,0,0,1,1"\n'),
        CLEAN.replace(HEADER, f"{HEADER},note").replace(",2\n", ',2,"never closed\n'),
        CLEAN.replace(HEADER, f"{HEADER},note").replace("0.2,1\n", f"0.2,1,{'long' * 40_000}\n"),
        re.sub(r"(?m)^(\d)", r"2024-05-0\1", CLEAN).replace("frame", "date"),
        re.sub(r"(?m)^(\d)", r"2024-05-01T12:00-0\1:00", CLEAN),
        re.sub(r"(?m)^(\d),", lambda m: f"{7 + int(m[1])}:00:00,", CLEAN),
        re.sub(r"(?m)^(\d),", lambda m: f"2024/5/{m[1]},{9 - int(m[1])}:30,", CLEAN).replace("frame", "date,time"),
        "".join(f"{row},1,-1,-1,-1\n" for row in ROWS),
        "".join(f"{row},1,-1,-1,-1\n" for row in ROWS) + "2,2,0,0,9,9,0,-1,-1,-1\n",
    ],
    ids=lambda text: ascii(text[:12]),
)
def test_each_way_to_write_them_gives_the_same(read, text):
    assert read(text) == EXPECTED


@pytest.mark.parametrize("text", ["", "\x0c\n", ',,\n"",\n'])
def test_a_file_without_a_cell_is_empty(read, text):
    with pytest.raises(ScenarioError, match="the file is empty"):
        read(text)


def test_utf_16(read):
    assert read(CLEAN, encoding="utf-16") == EXPECTED


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (CLEAN + "3,2,0,0,1,1\n", 8, "the id 2 is in frame 3 already"),
        (CLEAN + "5,2,0,0,-1,1\n", 8, "negative width"),
        (CLEAN + "5,2,0,0,1,-1\n", 8, "negative height"),
        (CLEAN + "5,2,0,0,0,1\n", 8, "no width or no height"),
        (CLEAN + "5,2,0,0,3px,1\n", 8, "expected a number for the width, found '3px'"),
        (CLEAN + "5,2,0,0\n", 8, "has 4 cells, and needs 6"),
        (CLEAN + "5,2,0,5,0,1,1\n", 8, "more cells than the header's 6"),
        (CLEAN + "2024-05-01,2,0,0,1,1\n", 8, "only one is a number"),
        (CLEAN + "01/02/2024,2,0,0,1,1\n", 8, "with the year first"),
        ("".join(f"{row},1\n" for row in ["0,1,inf,0,1,1", *ROWS]), 1, "expected a number for the left"),
        ("\n".join(ROWS), 1, "could be laid out in several ways"),
        (CLEAN.replace("left,top", "x,y"), 1, "a corner or the centre"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_mistake_is_named_with_its_line(read, text, line, cause):
    with pytest.raises(ScenarioError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


def test_what_is_left_out_is_said(read):
    with pytest.warns(ScenarioWarning) as caught:
        read("My title\n" + CLEAN + "2,2,,,,\n")
    said = " ".join(str(each.message) for each in caught)
    assert all(words in said for words in ("no coordinates", "north is the smaller y", "line"))


def test_options_name_the_layout_the_columns_and_a_part(read):
    assert read("\n".join(ROWS), layout="mot") == EXPECTED
    assert read(CLEAN.replace("frame,id", "t,who"), columns={"frame": "t", "id": 2}) == EXPECTED
    assert read(CLEAN, frames="3-") == EXPECTED[2:]


def test_north_and_the_axis(read):
    text = "frame,id,x,y\n0,1,0,5\n0,2,0,1\n"
    assert (read(text, "cardinal"), read(text, "cardinal", north="down")) == (["N"], ["S"])
    assert (read(text, "point"), read(text, "point", axis="y")) == (["equal"], ["greater"])


def test_rows_in_python_may_be_mappings_or_sequences():
    rows = [[float(cell) for cell in row.split(",")] for row in [*ROWS, "2,2,nan,nan,nan,nan"]]
    for table in ([HEADER.split(","), *rows], (dict(zip(HEADER.split(","), row, strict=True)) for row in rows)):
        assert [row["Q[1,2]"] for row in qsim_asp.qualify(table, calculus="rcc8")] == EXPECTED


def test_the_long_form_has_the_pairs_that_are_present(tmp_path):
    (tmp_path / "tracks.csv").write_text(CLEAN)
    rows = list(qsim_asp.qualify(tmp_path / "tracks.csv", calculus="rcc8", long=True))
    assert [(row["frame"], row["value"]) for row in rows if row["key"] == "Q[1,2]" and row["value"]] == [
        ("1", "meet"),
        ("3", "disjoint"),
    ]


def test_ids_that_differ_only_in_case_are_pointed_out():
    with pytest.warns(ScenarioWarning, match="'Van' and 'van' are taken as two objects"):
        qsim_asp.qualify([["frame", "id", "x", "y"], [0, "van", 0, 0], [1, "Van", 0, 0]], calculus="point")


def test_the_tracks_of_several_simulations_are_no_recording(tmp_path):
    scenario, path = qsim_asp.load("merge"), tmp_path / "suite.csv"
    with pytest.warns(UserWarning, match="only illustrate"):
        qsim_asp.write_result(scenario, qsim_asp.solve(scenario, steps=4, n=2), path, format="tracks")
    with pytest.raises(ScenarioError, match="a recording is one simulation"):
        qsim_asp.solve(scenario, observations=path)


BY_ID = "id,frame,x,y\na,1,0,0\nb,1,1,0\na,2,2,0\nb,2,1,0\n"
BY_SCENE = "scene,id,frame,x,y\n" + "".join(f"north,{row}\n" for row in ("1,1,0,0", "2,1,1,0", "1,2,2,0", "2,2,1,0"))


def points(tmp_path, text):
    (tmp_path / "tracks.csv").write_text(text, "utf-8")
    return list(qsim_asp.qualify(tmp_path / "tracks.csv", calculus="point"))


@pytest.mark.parametrize(
    ("clean", "summary"),
    [
        *((BY_ID, f"{label},6,4,0") for label in ("Total", "TOTAL:", "Grand Total", "Sum", "Summe", "a Average")),
        (BY_ID, "Total,,4,0"),
        (BY_SCENE, "Total,6,6,4,0"),
        ("remark,x1,y1,x2,y2,x3,y3\n,0,0,1,0,2,0\n,2,0,1,0,2,0\n", "Total,2,0,2,0,4,0"),
    ],
)
def test_a_row_of_totals_is_left_out_with_a_note(clean, summary, tmp_path):
    expected, line = points(tmp_path, clean), clean.count("\n") + 1
    with pytest.warns(ScenarioWarning, match=f"csv:{line}:1: note: the row '{summary.split(',')[0]}' is left out"):
        assert points(tmp_path, f"{clean}{summary}\n") == expected


def test_an_object_with_several_rows_may_be_called_total(tmp_path):
    with pytest.warns(ScenarioWarning, match="the rows that begin with 'Total' are read as tracks"):
        rows = points(tmp_path, BY_ID.replace("b,", "Total,"))
    assert [row["Q[Total,a]"] for row in rows] == ["greater", "less"]


def test_a_summary_with_an_unknown_label_gets_a_warning(tmp_path):
    with pytest.warns(ScenarioWarning, match="the object Razem has just one row, in a frame of its own"):
        points(tmp_path, f"{BY_ID}Razem,6,4,0\n")
