"""A verdict says what it covers, and warns of what would make it mislead."""

import json
import re
import shlex
import warnings

import pytest

import qsim_asp

COUNTER = "variables: {x: integer 0..10}\ninitial: x = 0\nactions:\n  wait: {}\n  up: %s\n"
TRAP = """
variables: {s: [ok, bad, done]}
initial: s = ok
actions:
  stay: {when: s != bad}
  finish: {when: s = ok, set: {s: done}}
  crash: {when: s = ok, set: {s: bad}}
"""


def verified(scenario, formula=None, **options):
    """Returns the verification, and the texts of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        verification = qsim_asp.verify(scenario, formula, **options)
    return verification, "\n".join(str(each.message) for each in caught)


def pasted(cli, done):
    """Runs the command that a note suggests."""
    return cli(*shlex.split(re.search("run: qsim-asp (explain .*)", done.stderr)[1]))


def test_verify_warns_that_a_range_stops_an_action(cli, faults):
    done = cli("verify", str(faults / "overflow.yaml"), "--format", "json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["properties"][0]["verdict"]) == (0, "proved")
    for text in (done.stderr, *answer["warnings"]):
        assert "4:3: warning: a range stops up where its guard does not: at stage 3, up would set x to 12" in text


@pytest.mark.parametrize(
    ("action", "stages"),
    [
        ("{set: {x: x + 3}}", [3]),
        ("{set: {x: x - 1}}", [0]),
        ("{when: x < 9, set: {x: x + 3}}", []),
        ("{when: x != 9, set: {x: x + 3}}", []),  # 8 and 10 would overflow, but cannot be reached.
        ("{set: {x: 10 div x}}", []),  # A term without a value has no value outside the range.
    ],
)
@pytest.mark.parametrize("loop", [False, True])
def test_only_an_overflow_that_can_be_reached_counts(action, stages, loop):
    verification, said = verified(qsim_asp.loads(COUNTER % action), "always x != 1", loop=loop)
    assert [each.stage for each in verification.overflows] == stages
    assert ("a range stops up" in said) == bool(stages)


def test_an_index_can_overflow_too():
    text = "variables: {'lit[1..2]': boolean}\nactions: {'light(i in 1..2)': {set: {'lit[i + 1]': true}}}"
    (overflow,) = verified(qsim_asp.loads(text), "lit[1]")[0].overflows
    assert overflow.cause == "light(2) sets lit[3], which does not exist"


def test_an_overflow_beyond_the_bound_is_only_said_to_be_possible():
    verification, said = verified(qsim_asp.loads(COUNTER % "{set: {x: x + 1}}"), "x = 0", max_steps=2)
    assert [(each.action, each.stage) for each in verification.overflows] == [("up", None)]
    assert "a range may stop up" in said


@pytest.mark.parametrize("name", ["cars", "jugs", "missionaries", "philosophers"])
def test_no_range_stops_an_action_of_a_shipped_scenario(name):
    assert verified(qsim_asp.load(name), "false")[0].overflows == ()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("formula", "verdict", "steps"),
    [
        ("always s != bad", "proved", 1),
        ("always eventually s != bad", "proved", 1),
        ("possibly eventually s = bad", "refuted", 1),
        ("always (s = done -> next s = done)", "proved", None),  # Only a run that ends too soon breaks this.
        ("always (s = bad -> once s = ok)", "proved", None),
        ("always s = ok", "refuted", None),
    ],
)
def test_a_run_that_gets_stuck_and_contradicts_the_verdict_is_shown(formula, verdict, steps):
    scenario = qsim_asp.loads(TRAP)
    verification, said = verified(scenario, formula, loop=True)
    (finding,) = verification.properties
    assert (finding.verdict, finding.stuck_run and finding.stuck_run.steps) == (verdict, steps)
    assert ("a run that gets stuck" in said) == (steps is not None)
    if finding.stuck_run:
        assert qsim_asp.check(scenario, finding.stuck_run) is None
        assert finding.stuck_run.stages[-1]["s"] == "bad"


@pytest.mark.slow
def test_the_runs_that_collide_get_stuck(cli):
    done = cli("verify", "road-rules", "always not collision", "--loop", "--format", "json")
    answer = json.loads(done.stdout)
    assert (done.returncode, len(answer["properties"][0]["stuck_run"]["stages"])) == (0, 6)
    for text in (done.stderr, *answer["warnings"]):
        assert "a run that gets stuck breaks 'always not collision' in 5 steps" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["verify", "solve", "solve --no-prune", "solve --possible", "count --steps 3", "ask true", "explain"]
)
def test_without_a_loop_the_reason_is_that_every_run_gets_stuck(cli, faults, command):
    name, *others = command.split()
    done = cli(name, str(faults / "one-step.yaml"), *others, "--loop")
    assert "every run gets stuck, at stage 1 at the latest; an action 'wait: {}' would let time pass" in done.stdout


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("transitions: false", "every run gets stuck, at stage 0 at the latest"),
        ("actions: {go: {set: {x: 1}}}\ntransitions: next x > x", "every run gets stuck, at stage 1 at the latest"),
        ("goal: false", "the goal or trajectory stays out of reach"),
        ("fairness: false", "no run can go on for ever and satisfy all that must hold"),
        ("initial: x = 0 and x = 1", "no first stage satisfies all that must hold there"),
    ],
)
def test_the_reason_for_having_no_loop_is_the_true_one(text, reason):
    with warnings.catch_warnings(action="ignore"):
        result = qsim_asp.solve(qsim_asp.loads("variables: {x: 0..1}\n" + text), loop=True)
    assert result.reason.startswith("given --loop, ")
    assert result.reason.endswith(reason)


@pytest.fixture
def updown(cli, faults):
    """The scenario, with a run in run.json that goes up and down again before it climbs to the goal."""
    path = str(faults / "updown.yaml")
    assert cli("solve", path, "--steps", "5", "--where", "next next n = 0", "-o", "run.json").returncode == 0
    return path


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve", "count", "ask true"])
def test_a_negative_answer_and_its_explain_command_name_the_beginning(cli, updown, command):
    name, *others = command.split()
    words = [name, updown, *others, "--after", "run.json", "--keep", "2", "--steps", "0..4"]
    reason = "given the 3 stages of --after, no simulation has 0 to 4 steps"
    assert json.loads(cli(*words, "--format", "json").stdout)["reason"] == reason
    done = cli(*words)
    assert done.stdout == f"updown: {reason}.\n"
    assert "given the 3 stages of --after, no simulation has 4 steps or fewer" in pasted(cli, done).stdout


def test_explain_is_given_the_condition_after_a_beginning_too(cli, updown):
    done = cli("count", updown, "--after", "run.json", "--keep", "2", "--where", "next\nn = 0")
    assert "given the 3 stages of --after, no simulation of 5 steps satisfies the formula of --where" in done.stdout
    why = pasted(cli, done).stdout
    assert "given the 3 stages of --after and --where, no simulation has exactly 5 steps" in why
    assert "--where  trajectory  next n = 0" in why


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve", "solve --possible", "count", "ask true", "verify true", "successors"])
def test_every_command_names_own_rules_and_no_repeats(cli, faults, rules, command):
    name, *others = command.split()
    path = rules("#program base.\n:- not never.\n#defined never/0.")
    done = cli(name, str(faults / "updown.yaml"), *others, "--with", path, "--no-repeats", "--format", "json")
    answer = json.loads(done.stdout)
    given = f"given --no-repeats and the rules of {path}, "
    assert answer.get("properties", [answer])[0]["reason"].startswith(given)
    if name != "successors":
        assert given in pasted(cli, done).stdout


@pytest.mark.slow
def test_successors_suggests_a_command_that_explains_the_step(cli, updown):
    done = cli("successors", updown, "--after", "run.json", "--keep", "2", "--where", "next n = 3")
    assert "given the 3 stages of --after, no stage can follow stage 2 and satisfy the formula" in done.stdout
    assert "no next step satisfies the formula" in pasted(cli, done).stdout


def test_python_names_the_restrictions_too(faults, tmp_path):
    scenario = qsim_asp.load(faults / "updown.yaml")
    (run,) = qsim_asp.solve(scenario, steps=5, where="next next n = 0").simulations
    for function in (qsim_asp.solve, qsim_asp.count, qsim_asp.possible, qsim_asp.explain):
        assert function(scenario, after=run.stages, keep=2, steps=3).reason.startswith("given the 3 stages of --after")
    assert qsim_asp.ask(scenario, "n = 1", no_repeats=True).reason.startswith("given --no-repeats, no simulation")
    (tmp_path / "seen.csv").write_text("frame,n\n1,0\n2,1\n3,0\n", "utf-8")
    reason = qsim_asp.count(scenario, observations=tmp_path / "seen.csv", steps=3).reason
    assert re.match(r"given the 3 frames of \S*seen.csv, ", reason)


@pytest.mark.parametrize("saved", ["run.json", "run.jsonl"])
def test_a_result_of_other_parameters_is_named(cli, saved):
    cli("solve", "philosophers", "-c", "n=3", "--steps", "1", "-o", saved)
    assert cli("check", "philosophers", saved, "-c", "n=3").stderr == ""
    for words in (["check", "philosophers", saved], ["solve", "philosophers", "--after", saved]):
        done = cli(*words)
        assert done.returncode == 2
        assert "the result was saved under -c n=3, but here the scenario has n=4" in done.stderr


def test_a_run_whose_stages_fit_is_still_checked_under_other_parameters(cli):
    cli("solve", "philosophers", "-c", "lefty=1", "-o", "run.json")
    done = cli("check", "philosophers", "run.json")
    assert done.returncode == 0
    assert "warning: the result was saved under -c lefty=1, but here the scenario has lefty=0" in done.stderr
    with pytest.warns(qsim_asp.ScenarioWarning, match="saved under -c lefty=1"):
        assert qsim_asp.read_result(qsim_asp.load("philosophers"), "run.json").steps == 0


def test_a_result_without_parameters_is_doubted_only_if_it_does_not_fit(cli):
    cli("solve", "philosophers", "-o", "run.json")
    assert cli("check", "philosophers", "run.json", "-c", "n=4").stderr == ""
    assert "does not say that it was saved under -c n=5" in cli("check", "philosophers", "run.json", "-c", "n=5").stderr


def test_an_unknown_extension_draws_a_note(cli, faults):
    path = faults / "updown.yaml"
    note = cli("solve", str(path), "-o", "run.xosc").stderr
    assert "the extension '.xosc' is unknown, so the format is text\n  the known ones are .txt, .json, .jsonl" in note
    assert cli("solve", str(path), "-o", "run.xosc", "--format", "text").stderr == ""
    scenario = qsim_asp.load(path)
    with pytest.warns(UserWarning, match="'.xosc' is unknown"):
        qsim_asp.write_result(scenario, qsim_asp.solve(scenario), "run.xosc")
