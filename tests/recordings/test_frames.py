"""Tables with a row for each frame."""

from pathlib import Path

import pytest
from worlds import two_points

import qsim_asp

TRACKS = Path(__file__).parents[1] / "data" / "tracks"


def explained(text, tmp_path):
    (tmp_path / "frames.csv").write_text(text)
    (simulation,) = qsim_asp.solve(two_points(), observations=tmp_path / "frames.csv").simulations
    return simulation.frames


@pytest.mark.parametrize(
    "text",
    [
        'frame,"Q[a,b]"\n1,less\n2,\n3,greater\n',
        "frame,Q[a,b]\n3,greater\n1,less\n2\n",
        "Time;Q[b, a]\n0,5;>\n1;less greater\n1,5;<\n",
        'frame,key,value\n1,"Q[a,b]",less\n2,"Q[a,b]",\n3,"Q[a,b]",greater\n',
    ],
)
def test_each_way_to_write_them_gives_the_same(text, tmp_path):
    assert explained(text, tmp_path) == (0, 0, 2)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("(no.),\n1,less", "only one has a number"), ("1,less\n1,less", "has a row already"), ("1,less\n2,lss", "lss")],
)
def test_a_mistake_is_named_with_its_line(rows, cause, tmp_path):
    with pytest.raises(qsim_asp.ScenarioError, match=cause) as caught:
        explained(f"frame,Q[a,b]\n{rows}", tmp_path)
    assert caught.value.line == 3


LIFT = "variables: {floor: 0..3, open: boolean}"


def floors(path, scenario=LIFT, **options):
    """Returns the floor in each frame's stage."""
    (simulation,) = qsim_asp.solve(qsim_asp.loads(scenario), observations=path, **options).simulations
    return [simulation.stages[stage]["floor"] for stage in simulation.frames]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")
@pytest.mark.parametrize(
    "text",
    [
        "frame,floor\n1,0.0\n2,\n3,2.0\n",
        "frame;floor\n1;0,0\n2;NaN\n3;2,00\n",
        ",frame,floor\n0,1,0\n1,2,?\n2,3,2\n",
        "frame,floor,notes\n1,0,\n2,,\nframe,floor,notes\n3,2,\n",
        "Date,2024-06-01\n\nyear,floor\n2020,2\n1990,0\n2005,\n",
        "date,floor\n2024-05-03,2\n2024-05-02,\n2024-05-01,0\n",
        "date,time,floor\n2024-05-02,6:00,2\n2024-05-01,6:00,0\n2024-05-01,18:00,\n",
        "date,floor,open\n2024-05-03,2,false,\n2024-05-02,,false,\n2024-05-01,0,false,\n",
        "time,floor\n23:00,0\n23:30,\n0:15,2\n",
        "date,key,value\n2024-05-01,floor,0\n2024-05-02,floor,\n2024-05-03,floor,2.0\n",
    ],
)
def test_numbers_and_labels_as_pandas_and_people_write_them(text, tmp_path):
    (tmp_path / "frames.csv").write_text(text)
    assert floors(tmp_path / "frames.csv") == ["0", "0", "2"]


@pytest.mark.parametrize(
    ("labels", "warning"), [(["999", "1,000"], "if it means 1000"), (["2024-05-01", "Total"], "'Total' is no date")]
)
def test_labels_that_may_mislead_are_pointed_out(labels, warning):
    with pytest.warns(qsim_asp.ScenarioWarning, match=warning):
        floors([["time", "floor", "open"], *([label, 0, False] for label in labels)])


def test_the_file_that_pandas_wrote():
    assert floors(TRACKS / "floats.csv") == ["0", "0", "2"]


def test_years_label_the_rows():
    scenario = qsim_asp.loads("calculus: rcc8\nobjects: [town, lake, forest]", observations=TRACKS / "year.csv")
    assert scenario.recording.labels == ("1990", "2005", "2020")


def test_a_variable_keeps_its_column_whatever_it_is_called():
    scenario = qsim_asp.loads("objects: [a]\nvariables: {year: 0..3, 'left[objects]': boolean, 'time[objects]': 0..3}")
    rows = [["Year", "left[a]", "time[a]"], [2, True, 3]]
    (simulation,) = qsim_asp.solve(scenario, observations=rows).simulations
    assert simulation.stages[0].as_dict() == {"year": "2", "left[a]": "true", "time[a]": "3"}


@pytest.mark.parametrize(("file", "column"), [("notes.csv", 18), ("year.csv", 7)])
def test_a_column_that_is_no_key_is_named_in_the_header(file, column):
    with pytest.raises(qsim_asp.ScenarioError, match="remove the column") as caught:
        floors(TRACKS / file)
    assert (caught.value.line, caught.value.column) == (1, column)


def test_the_hint_for_a_column_of_labels_works():
    rows = [["floor", "open", "week"], [2, False, 7], [0, False, 3]]
    with pytest.raises(qsim_asp.ScenarioError, match="--columns frame=3"):
        floors(rows)
    assert floors(rows, columns="frame=3") == ["0", "2"]


def test_a_skipped_row_says_nothing():
    rows = [["frame", "floor", "open", "valid"], [1, 0, False, "yes"], [2, 3, False, "no"], [3, 1, False, "yes"]]
    with pytest.warns(qsim_asp.ScenarioWarning, match="1 row skipped"):
        assert floors(rows, skip="valid=no") == ["0", "0", "1"]
