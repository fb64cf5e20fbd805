import json
import signal
import subprocess
import sys
import time
import warnings
from functools import partial

import pytest
from sweeps import BOTH, sweep
from worlds import (
    LESS,
    PASSING,
    SECTIONS,
    WORLDS,
    brute_force,
    leaving_out,
    scenario_of,
    shortest,
    two_points,
)

import qsim_asp
from qsim_asp.analysis import verify
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.files import shipped
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.truth import holds
from qsim_asp.solver.options import Options

HANOI = ["hanoi", "-c", "n=12"]
AT_ONCE = "always peg[disc1] = left"
FAR_AWAY = "always peg[disc12] = left"


def verdicts(scenario, formula=None, **options):
    return [finding.verdict for finding in qsim_asp.verify(scenario, formula, **options).properties]


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(
    world=WORLDS,
    loop=BOTH,
    with_goal=BOTH,
    bound=[1, 2, 3],
    safety=[True, True, False],
    without=[*SECTIONS, "initial", None],
)
def test_the_verdict_is_that_of_full_reachability(world, loop, with_goal, bound, safety, without, seed, oracle):
    dice, most = world.dice(seed), world.most
    document, bound = leaving_out(without, dice.document(2)), min(most, bound)
    claim = f"always ({dice.formula(1)})" if safety else dice.formula(2)
    (finding,) = qsim_asp.verify(
        scenario_of(document), claim, loop=loop, with_goal=with_goal, max_steps=bound
    ).properties

    kept = document if with_goal else document | {"goal": [], "trajectory": []}
    breaking = scenario_of(kept | {"trajectory": [*kept.get("trajectory", ()), f"not ({claim})"]})
    counterexamples = shortest(breaking, bound, loop=loop)
    assert (finding.verdict == "refuted") == bool(counterexamples)
    assert finding.counterexample in (counterexamples or [None])
    exists, breaks = oracle(scenario_of(kept), loop), oracle(breaking, loop)
    assert exists is None or (finding.verdict == "vacuous") != exists
    assert not (finding.verdict == "proved" and breaks)
    assert not ("came upon a longer counterexample" in finding.reason and breaks is False)
    if breaks is False and shortest(scenario_of(kept), bound, loop=loop):
        assert finding.verdict == "proved"
    for formula in finding.invariant:
        assert not oracle(scenario_of(kept | {"trajectory": [*kept.get("trajectory", ()), f"not {formula}"]}), loop)


@pytest.mark.slow
@pytest.mark.parametrize("is_shipped", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_the_rules_of_the_road_are_refuted_and_then_repaired(is_shipped, faults):
    if is_shipped:
        text = shipped.scenarios()["road-rules"].read_text("utf-8")
    else:
        text = (faults / "road-rules.yaml").read_text("utf-8") + "properties: always not collision"
    (finding,) = qsim_asp.verify(qsim_asp.loads(text)).properties
    assert (finding.verdict, finding.counterexample.steps) == ("refuted", 5)
    assert verdicts(qsim_asp.loads(text.replace("not in {b, bi} ->", "!= bi ->"))) == ["proved"]


@pytest.mark.slow
def test_the_goal_is_set_aside_unless_it_is_kept():
    scenario = two_points(PASSING)
    assert verdicts(scenario, "eventually Q[a, b] = equal") == ["refuted"]
    assert verdicts(scenario, "eventually Q[a, b] = equal", with_goal=True) == ["proved"]


@pytest.mark.slow
def test_properties_are_imposed_by_no_other_command():
    scenario = two_points(f"{PASSING}\nproperties:\n  stays: always {LESS}\n  starts: {LESS}")
    assert qsim_asp.solve(scenario).steps == 2
    assert (verdicts(scenario), verdicts(scenario, "starts")) == (["refuted", "proved"], ["proved"])


@pytest.mark.parametrize(
    ("text", "formula", "says"),
    [
        (PASSING, LESS, "stage 0 only"),
        (f"initial: {LESS}\ntransitions: next Q[a, b] = greater", f"always {LESS}", "no simulation takes a step"),
    ],
)
def test_a_proof_that_says_little_draws_a_warning(text, formula, says):
    with pytest.warns(qsim_asp.ScenarioWarning, match=says):
        assert verdicts(two_points(text), formula) == ["proved"]


@pytest.mark.parametrize(
    ("arguments", "verdict", "status"),
    [
        (["river", "always (bank[goat] = bank[wolf] -> bank[goat] = bank[farmer])"], "proved", 0),
        (["road-rules"], "refuted", 1),
        (["-", "always true"], "vacuous", 1),
        (["hanoi", "--max-steps", "3", "always peg[disc3] = left"], "unknown", 3),
        ([*HANOI, FAR_AWAY, "--time-limit", "0.3"], "unknown", 3),
    ],
)
def test_the_verdicts_on_the_command_line(arguments, verdict, status, cli):
    done = cli("verify", *arguments, "--format", "json", stdin="variables: {v: boolean}\ninitial: v and not v")
    (finding,) = json.loads(done.stdout)["properties"]
    assert (finding["verdict"], done.returncode) == (verdict, status)
    assert (finding["counterexample"] is not None) == (verdict == "refuted")


def test_when_the_effort_runs_out_the_verdict_is_unknown(monkeypatch):
    scenario, claim = qsim_asp.load("river"), "always (bank[goat] = far -> once bank[farmer] = far)"
    assert verdicts(scenario, claim, max_steps=3) == ["proved"]
    monkeypatch.setenv("QSIM_ASP_MAX_PROOF_EFFORT", "0")
    assert verdicts(scenario, claim, max_steps=3) == ["unknown"]


@pytest.mark.slow
def test_a_refutation_stands_when_the_time_runs_out(monkeypatch):
    def out_of_time_at_the_last(model, claim, find=verify._finding):
        if claim.label == FAR_AWAY:
            model.monitor.deadline = 0
        return find(model, claim)

    monkeypatch.setattr(verify, "_finding", out_of_time_at_the_last)
    text = f"include: hanoi\nproperties:\n- {AT_ONCE}\n- always true\n- {FAR_AWAY}"
    result = qsim_asp.verify(qsim_asp.loads(text, parameters={"n": 12}), time_limit=1000)
    assert [finding.verdict for finding in result.properties] == ["refuted", "proved", "unknown"]


@pytest.mark.slow
def test_a_property_after_a_hard_one_gets_its_turn_before_the_time_runs_out(cli):
    text = f"include: hanoi\nproperties:\n- {AT_ONCE}\n- {FAR_AWAY}\n- always true"
    done = cli("verify", "-", "-c", "n=12", "--time-limit", 10, "--format", "json", stdin=text)
    assert [each["verdict"] for each in json.loads(done.stdout)["properties"]] == ["refuted", "unknown", "proved"]
    assert done.returncode == 1


@pytest.mark.slow
def test_ctrl_c_during_a_proof():
    command = [sys.executable, "-m", "qsim_asp", "verify", *HANOI, FAR_AWAY, "--max-steps", "1"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A background job would ignore it.
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=heed) as child:
        child.stdout.readline()
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert "unknown" in child.stdout.read()
    assert child.returncode == 130


@pytest.mark.slow
def test_a_counterexample_is_a_simulation_like_any_other(cli, tmp_path):
    claim = "always bank[goat] = near"
    for name in ("c.jsonl", "c.csv", "c.lp", "c.svg", "c.html"):
        assert cli("verify", "river", claim, "-o", name).returncode == 1
        assert "far" in (tmp_path / name).read_text("utf-8")
    assert "A shortest counterexample to" in (tmp_path / "c.svg").read_text("utf-8")
    assert cli("check", "river", "--without-goal", "c.jsonl").returncode == 0
    assert cli("check", "river", "c.jsonl").returncode == 1


def findings(path, **options):
    return qsim_asp.verify(qsim_asp.load(path), **options).properties


@pytest.mark.slow
def test_a_counter_that_may_start_anywhere_comes_round(faults):
    (finding,) = findings(faults / "counter.yaml", loop=True)
    assert (finding.verdict, finding.counterexample.steps) == ("refuted", 32)


def test_unchanged_of_a_shifted_term_is_what_the_docs_spell_out(faults):
    assert [finding.verdict for finding in findings(faults / "shifted.yaml")] == ["refuted", "refuted"]


@pytest.mark.slow
@pytest.mark.parametrize("term", ["p", "previous p", "next p", "next previous p", "previous next p"])
@pytest.mark.parametrize("loop", BOTH)
def test_unchanged_is_an_abbreviation(term, loop):
    scenario = qsim_asp.loads("variables: {p: boolean}")
    claim = f"always (unchanged {term} <-> ({term} = next {term} or not next true))"
    assert verdicts(scenario, claim, loop=loop, max_steps=3) == ["proved"]
    assert all(holds(parse_formula(claim, scenario), each) for each in brute_force(scenario, 3, loop=loop))


@pytest.mark.slow
def test_runs_that_get_stuck_draw_a_warning(faults):
    with pytest.warns(qsim_asp.ScenarioWarning, match="some runs get stuck, and so do not count.* after 1 step"):
        (finding,) = findings(faults / "stuck.yaml", loop=True)
    assert (finding.verdict, finding.reason) == (
        "proved",
        "by induction over runs that never end, in which some formulas stop changing",
    )


@pytest.mark.slow
def test_a_wrong_guess_about_the_future_is_no_stuck_run():
    scenario = qsim_asp.loads("variables: {p: boolean}\ninitial: p\ntransitions: next p != p or next next p != p")
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        assert verdicts(scenario, "always eventually p", loop=True) == ["proved"]
    assert [each for each in heard if "stuck" in str(each.message)] == []


@pytest.mark.slow
def test_an_undecided_property_starves_no_other():
    scenario = qsim_asp.loads(
        f"include: hanoi\nproperties:\n- {FAR_AWAY}\n- always peg[disc1] = left", parameters={"n": 12}
    )
    agenda = verify.Agenda(scenario.properties)
    first = next(verify.verify(scenario, Options(max_steps=10**6), Monitor(), agenda, with_goal=False))
    assert (first.label, first.verdict) == ("always peg[disc1] = left", "refuted")
    assert [finding.verdict for finding in agenda.verification("stopped").properties] == ["unknown", "refuted"]


def test_an_unknown_verdict_casts_no_doubt_on_a_property_that_holds(faults, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "0")
    first, second = findings(faults / "climb.yaml", loop=True, max_steps=6)
    assert first.verdict == "unknown" and "longer" not in first.reason
    assert second.verdict == "refuted"


def test_a_misspelt_label_gets_a_suggestion():
    with pytest.raises(qsim_asp.ScenarioError, match="did you mean 'served'"):
        qsim_asp.verify(qsim_asp.load("crossing"), "servd")
