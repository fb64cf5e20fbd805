"""A DataFrame is read as its plain rows are."""

import subprocess
import sys

import pandas
import pytest

import qsim_asp

HEADER = ["frame", "id", "x", "y"]
POINTS = [[1, "a", 0, 0], [1, "b", 5, 5], [2, "a", 9, 0], [2, "b", 5, 5]]
MOT = [[frame, name, x, 10, 4, 4, 1, -1, -1, -1] for frame, name, x in [(1, 7, 0), (1, 8, 9), (2, 7, 20), (2, 8, 9)]]
CROSSING = [{"frame": "1", "Q[a,b]": "SW"}, {"frame": "2", "Q[a,b]": "SE"}]


def relations(rows, **options):
    return list(qsim_asp.qualify(rows, calculus="cardinal", **options))


def test_numbered_labels_are_no_row():
    table, expected = pandas.DataFrame(MOT), [{"frame": "1", "Q[7,8]": "W"}, {"frame": "2", "Q[7,8]": "E"}]
    for rows in (MOT, table, table.set_index([0, 1]), table.set_index(1), table.to_dict("records")):
        assert relations(rows) == expected
    assert relations(pandas.DataFrame([HEADER, *POINTS])) == CROSSING


@pytest.mark.parametrize("index", [["frame"], ["id"], ["frame", "id"]])
@pytest.mark.parametrize("keywords", [{}, {"drop": False}, {"append": True}])
def test_a_named_index_is_a_column(index, keywords):
    assert relations(pandas.DataFrame(POINTS, columns=HEADER).set_index(index, **keywords)) == CROSSING


def test_a_named_index_leaves_the_other_columns_their_numbers():
    table = pandas.DataFrame(POINTS, columns=list("tnuv")).rename_axis("row")
    assert relations(table, columns={"frame": 1, "id": 2, "x": 3, "y": 4}) == CROSSING


def test_na_and_nat_are_missing_cells():
    table = pandas.DataFrame([*POINTS, [2, None, 1, 1], [2, "c", None, 1]], columns=HEADER).convert_dtypes()
    assert table["id"][4] is pandas.NA
    for rows in (table, [HEADER, *table.to_numpy()], [HEADER, *POINTS, [2, pandas.NaT, 1, 1]]):
        assert relations(rows) == CROSSING


def test_a_table_of_frames_may_have_its_frames_in_the_index():
    wide = pandas.DataFrame({"floor": pandas.array([0, None, 2])}, pandas.Index([10, 20, 30], name="frame"))
    long = wide.melt(var_name="key", ignore_index=False)
    for table in (wide, long):
        scenario = qsim_asp.loads("variables: {floor: 0..2}", observations=table)
        assert scenario.recording.labels == ("10", "20", "30")
        assert qsim_asp.solve(scenario).simulations[0].frames == (0, 0, 2)


def test_reading_rows_needs_neither_pandas_nor_shapely():
    script = "import sys; sys.modules.update(pandas=None, numpy=None, shapely=None); import qsim_asp; "
    script += f"assert list(qsim_asp.qualify({[HEADER, *POINTS]}, calculus='cardinal')) == {CROSSING}"
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=True)
