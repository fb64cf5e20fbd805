import pytest

import qsim_asp
from qsim_asp import ScenarioError

BASE = "name: Base\nparameters: {n: 2}\ncalculus: point\nobjects: [p1..n]\ninvariants:\n  apart: Q[p1, p2] != equal\n"


@pytest.fixture
def load(tmp_path):
    def save_and_load(**files):
        for name, text in files.items():
            path = tmp_path / f"{name.replace('__', '/')}.yaml"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, "utf-8")
        return qsim_asp.load(tmp_path / "main.yaml")

    return save_and_load


def test_lists_add_up_and_the_including_file_wins(load):
    main = "name: Main\ninclude: lib/base.yaml\nparameters: {n: 3}\nobjects: [q]\ninvariants: Q[p1, p2] != less"
    scenario = load(main=main, lib__base=BASE)
    assert (scenario.name, scenario.objects) == ("Main", ("p1", "p2", "p3", "q"))
    assert {s.stages[0]["p1", "p2"] for s in qsim_asp.simulations(scenario)} == {"greater"}


def test_a_file_that_two_others_include_counts_once(load):
    scenario = load(
        main="include: [lib/left, lib/right]", lib__left="include: base", lib__right="include: base", lib__base=BASE
    )
    assert scenario.objects == ("p1", "p2")


@pytest.mark.parametrize("again", ["invariants:\n  apart: 'true'", "objects: [p1]", "calculus: rcc8"])
def test_a_name_given_twice_names_both_files(load, again):
    with pytest.raises(ScenarioError, match=r"base\.yaml") as caught:
        load(main=f"include: base\n{again}", base=BASE)
    assert caught.value.file.endswith("main.yaml")


def test_a_cycle_is_named_with_each_file_and_line(load):
    with pytest.raises(ScenarioError, match=r"main.yaml:1 includes a, and .*a.yaml:2 includes main"):
        load(main="include: a", a="name: A\ninclude: main")


def test_a_mistake_and_a_conflict_name_the_included_file(load):
    with pytest.raises(ScenarioError) as caught:
        load(main="include: base", base=BASE.replace("equal", "eqal"))
    assert (caught.value.file.endswith("base.yaml"), caught.value.line) == (True, 6)
    conflict = qsim_asp.explain(load(main="include: base\ngoal: Q[p1, p2] = equal", base=BASE)).conflict
    assert sorted((c.line, (c.file or "")[-9:]) for c in conflict) == [(2, ""), (6, "base.yaml")]


def test_an_included_file_is_never_written_over(load, cli):
    load(main="include: base", base=BASE)
    assert cli("solve", "main.yaml", "--format", "json", "-o", "base.yaml").returncode == 2
    assert load().objects == ("p1", "p2")


def test_a_submission_may_not_include(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text("include: piano", "utf-8")
    done = cli("exercise", "grade", "model", "mine.yaml")
    assert done.returncode != 0
    assert "a submission may not include files" in done.stdout + done.stderr
