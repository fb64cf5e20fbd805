import json
import signal
import subprocess
import sys
import time
from functools import partial

import pytest
from reachability import has_simulation
from worlds import LESS, PASSING, random_world, scenario_of, seeds, shortest, two_points

import qsim_asp
from qsim_asp.sources import shipped

HANOI = ["hanoi", "-c", "n=12"]
FAR_AWAY = "always peg[disc12] = left"


def verdicts(scenario, formula=None, **options):
    return [finding.verdict for finding in qsim_asp.verify(scenario, formula, **options).properties]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("seed", seeds(34))
def test_the_verdict_is_that_of_full_reachability(seed):
    _, most, dice = random_world(11000 + seed)
    document, loop, with_goal, bound = dice.document(2), seed % 2 == 1, seed % 3 == 0, min(most, 1 + seed % 3)
    claim = f"always ({dice.formula(1)})" if seed % 5 else dice.formula(2)
    (finding,) = qsim_asp.verify(
        scenario_of(document), claim, loop=loop, with_goal=with_goal, max_steps=bound
    ).properties

    world = document if with_goal else document | {"goal": [], "trajectory": []}
    breaking = scenario_of(world | {"trajectory": [*world["trajectory"], f"not ({claim})"]})
    counterexamples = shortest(breaking, bound, loop=loop)
    assert (finding.verdict == "refuted") == bool(counterexamples)
    assert finding.counterexample in (counterexamples or [None])
    exists, breaks = has_simulation(scenario_of(world), loop), has_simulation(breaking, loop)
    assert exists is None or (finding.verdict == "vacuous") != exists
    assert not (finding.verdict == "proved" and breaks)
    if breaks is False and shortest(scenario_of(world), bound, loop=loop):
        assert finding.verdict == "proved"
    for formula in finding.invariant:
        assert not has_simulation(scenario_of(world | {"trajectory": [*world["trajectory"], f"not {formula}"]}), loop)


def test_the_rules_of_the_road_are_refuted_and_then_repaired(faults):
    for text, old in (
        (shipped.scenarios()["road-rules"].read_text("utf-8"), "not in {b, bi} ->"),
        ((faults / "road-rules.yaml").read_text("utf-8") + "properties: always not collision", "not in {b, bi} ->"),
    ):
        (finding,) = qsim_asp.verify(qsim_asp.loads(text)).properties
        assert (finding.verdict, finding.counterexample.steps) == ("refuted", 5)
        assert verdicts(qsim_asp.loads(text.replace(old, "!= bi ->"))) == ["proved"]


def test_the_goal_is_set_aside_unless_it_is_kept():
    scenario = two_points(PASSING)
    assert verdicts(scenario, "eventually Q[a, b] = equal") == ["refuted"]
    assert verdicts(scenario, "eventually Q[a, b] = equal", with_goal=True) == ["proved"]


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
        ([*HANOI, FAR_AWAY, "--time-limit", "1"], "unknown", 3),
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


def test_a_refutation_stands_when_the_time_runs_out(cli):
    text = f"include: hanoi\nproperties:\n- always peg[disc1] = left\n- {FAR_AWAY}\n- always true"
    done = cli("verify", "-", "-c", "n=12", "--time-limit", "4", "--format", "json", stdin=text)
    assert [each["verdict"] for each in json.loads(done.stdout)["properties"]] == ["refuted", "unknown", "unknown"]
    assert done.returncode == 1
    result = qsim_asp.verify(qsim_asp.loads(text, parameters={"n": 12}), time_limit=2)
    assert [finding.verdict for finding in result.properties] == ["refuted", "unknown", "unknown"]


def test_ctrl_c_during_a_proof():
    command = [sys.executable, "-m", "qsim_asp", "verify", *HANOI, FAR_AWAY, "--max-steps", "1"]
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A background job would ignore it.
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=heed) as child:
        child.stdout.readline()
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert "unknown" in child.stdout.read()
    assert child.returncode == 130


def test_a_counterexample_is_a_simulation_like_any_other(cli, tmp_path):
    claim = "always bank[goat] = near"
    for name in ("c.jsonl", "c.csv", "c.lp", "c.svg", "c.html"):
        assert cli("verify", "river", claim, "-o", name).returncode == 1
        assert "far" in (tmp_path / name).read_text("utf-8")
    assert "A shortest counterexample to" in (tmp_path / "c.svg").read_text("utf-8")
    assert cli("check", "river", "--without-goal", "c.jsonl").returncode == 0
    assert cli("check", "river", "c.jsonl").returncode == 1
