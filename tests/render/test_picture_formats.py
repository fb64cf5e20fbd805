from dataclasses import replace

import pytest
from svg import (
    python,
    words,
    written,
)

import qsim_asp
from qsim_asp import Result
from qsim_asp.calculi import catalogue
from qsim_asp.pictures.drawing.neighbourhoods import neighbourhood_svg

HOSTILE = "</script><b>&\"']]><!--"


def test_names_stay_text():
    scenario = replace(qsim_asp.load("overtaking"), name=HOSTILE, description=f"{HOSTILE}\x01\uffff")
    assert words(written(scenario, qsim_asp.solve(scenario)))[:2] == [HOSTILE, HOSTILE]
    assert HOSTILE in words(neighbourhood_svg(replace(catalogue.built_in("point"), name=HOSTILE)))


def test_without_a_simulation_the_picture_says_so():
    said = words(written(qsim_asp.load("piano"), Result("Piano movers", "stopped", None, False, reason="interrupted")))
    assert said[-1] == "Stopped: interrupted."


@pytest.mark.slow
def test_every_run_draws_the_same_picture():
    command = "-m", "qsim_asp", "solve", "phagocytosis", "--format", "svg"
    assert python(*command, seed="1").stdout == python(*command, seed="2").stdout


def test_an_endless_listing_ends_at_the_cap(cli, tmp_path):
    (tmp_path / "free.yaml").write_text("calculus: point\nobjects: [a, b]", encoding="utf-8")
    run = cli("solve", "free.yaml", "--steps", "5", "--all", "--format", "svg")
    assert run.returncode == 0
    assert "40 simulations; there are more." in " ".join(words(run.stdout))


def test_tracks_have_the_objects_of_every_array_and_a_note(cli, faults):
    done = cli("solve", str(faults / "two-roads.yaml"), "--format", "tracks", "-o", "roads.csv")
    assert done.returncode == 0
    assert "only illustrate the relations of Main and Side" in done.stderr
    assert "sizes may change" in done.stderr
    rows = list(qsim_asp.qualify("roads.csv", calculus="intervals"))
    for key in ("Q[car,junction]", "Q[bike,crossing]"):
        assert [row[key] for row in rows] == ["before", "meets", "overlaps"]


def tracks_of(text, path):
    """Writes the tracks of a scenario's first stage, and returns that stage, their ids and the notes."""
    scenario = qsim_asp.loads(f"objects: [a, b, c, d]\n{text}")
    result = qsim_asp.solve(scenario)
    with pytest.warns(UserWarning) as notes:
        qsim_asp.write_result(scenario, result, path, format="tracks")
    ids = [line.split(",")[1] for line in path.read_text().splitlines()[1:]]
    return result.simulations[0].stages[0], ids, " ".join(str(note.message) for note in notes)


@pytest.mark.parametrize("first", ["rcc8", "point"])
@pytest.mark.parametrize("second", ["rcc5", "intervals", "cardinal", "point"])
def test_arrays_of_any_shapes_that_share_an_object_keep_their_relations(first, second, tmp_path):
    arrays = f"P: {{calculus: {first}, objects: [a, b]}}, R: {{calculus: {second}, objects: [b, c]}}"
    stage, ids, notes = tracks_of(f"calculi: {{{arrays}}}", path := tmp_path / "tracks.csv")
    assert sorted(ids) == ["a", "b", "b@R", "c"]
    assert "left out: d" in notes
    assert next(qsim_asp.qualify(path, calculus=first))["Q[a,b]"] == stage["P[a,b]"]
    assert next(qsim_asp.qualify(path, calculus=second))["Q[b_R,c]"] == stage["R[b,c]"]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("calculi: {Q: rcc8, Size: point}", "abcd"),
        ("calculi: {Q: qtc, R: {calculus: cardinal, objects: [a, b]}}", "ab"),
        (
            "calculi: {Q: {calculus: rcc8, objects: [a, b]}}\ngroups: {G: [c]}\n"
            "variables: {'x[G]': 0..1, 'y[G]': 0..1}\npicture: {grid: {x: x, y: y}}",
            "abc",
        ),
    ],
)
def test_each_object_that_has_a_shape_is_written_once(text, ids, tmp_path):
    assert sorted(tracks_of(text, tmp_path / "tracks.csv")[1]) == list(ids)
