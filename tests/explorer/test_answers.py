"""The answers to the page's questions, without a server."""

import json
import pickle
import re

import pytest
from exploring import LIFT
from sweeps import sweep
from worlds import WORLDS, solvable_world

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.explorer.answers import Answers
from qsim_asp.explorer.editions import Follower
from qsim_asp.files import shipped
from qsim_asp.solver.options import Options

VISITOR = """\
calculus: point
objects: [post, cat]
transient: [cat]
initial: not present(cat)
invariants:
  never on it: Q[cat, post] != equal
goal: present(cat)
"""


def asker(scenario, **options):
    """Returns a function that asks. The scenario and each answer take the same ways as between processes."""
    answers = Answers(pickle.loads(pickle.dumps(Follower(scenario).edition())), Options(**options))
    return lambda kind, **fields: json.loads(json.dumps(answers.to({"kind": kind, **fields})))


def lift(*floors):
    return [{"floor": str(floor), "open": "false"} for floor in floors]


def words(part):
    return " ".join(re.sub("<[^>]*>", " ", part["html"]).split())


QUICK = ("jugs", "overtaking")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[] if name in QUICK else pytest.mark.slow) for name in shipped.scenarios()]
)
def test_a_run_can_be_made_shown_and_saved_with_the_steps_of_successors(name, tmp_path):
    scenario = qsim_asp.load(name)
    ask, run = asker(scenario), []
    for keep in (0, 1, 2, 1):  # At the end it goes back.
        run = run[:keep]
        listed = ask("steps", stages=[stage.as_dict() for stage in run], most=40)
        expected = list(qsim_asp.successors(scenario, after=run, n=41))
        assert listed["hasMore"] == (len(expected) > 40)
        if not listed["hasMore"]:
            assert {str(step["stage"]) for step in listed["steps"]} == {str(each.stage.as_dict()) for each in expected}
        run += [each.stage for each in expected[-1:]]
    stages = [stage.as_dict() for stage in run]
    assert len(ask("run", stages=stages)["captions"]) == len(ask("pictures", stages=stages, now=0)["pictures"]) == 2
    (tmp_path / "run.json").write_text(ask("save", stages=stages)["text"], "utf-8")
    assert qsim_asp.read_result(scenario, tmp_path / "run.json").simulations[0].stages == tuple(run)


@pytest.mark.slow
@sweep(rounds=1, world=WORLDS)
def test_a_value_is_offered_exactly_if_no_reason_speaks_against_it(world, seed):
    scenario, _, dice, found = solvable_world(world, seed)
    ask, whole = asker(scenario), [stage.as_dict() for stage in dice.random.choice(found).stages]
    assert ask("pictures", stages=whole, now=len(whole) - 1)["pictures"]
    for stages in ([], whole[:1]):
        for entry in dice.random.choices(ask("choices", stages=stages)["entries"], k=2):
            value = dice.random.choice(entry["values"])
            fields = {"stages": stages, "chosen": {entry["key"]: value["name"]}}
            assert bool(ask("steps", most=1, **fields)["steps"]) == value["isLeft"]
            reply = ask("why_not", **fields)
            assert (reply["verdict"] == "found" or "leads to no goal" in reply["reason"]) == value["isLeft"]


def test_a_step_is_named_by_its_action_and_its_changes():
    steps = asker(qsim_asp.load("jugs"))("steps", stages=[{"water[small]": "0", "water[big]": "0"}], most=9)["steps"]
    assert "fill(big) water[big] 0 → 5" in map(words, steps)


def test_several_first_stages_are_told_apart_by_what_differs():
    steps = asker(qsim_asp.loads("variables: {a: boolean, b: boolean}\ninitial: b"))("steps", most=9)["steps"]
    assert sorted(map(words, steps)) == ["a false", "a true"]


@pytest.mark.slow
@pytest.mark.parametrize("most_states", ["", "0"], ids=["from the graph", "by search"])
def test_the_distances_to_the_goal(most_states, monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", most_states)
    ask = asker(qsim_asp.loads(LIFT.replace("transitions:", "transitions:\n  stuck: open -> next open")))
    candidates, found = [*lift(0, 1), {"floor": "0", "open": "true"}], []
    while len(found) < len(candidates):
        found += ask("distances", stages=lift(0), candidates=candidates[len(found) :])["distances"]
    assert found == [2, 1, "never"]


def test_an_object_appears_by_a_choice_and_the_choices_narrow():
    ask, stages = asker(qsim_asp.loads(VISITOR)), [{"Q[post,cat]": None}]

    def left(chosen):
        entries = ask("choices", stages=stages, chosen=chosen)["entries"]
        return {each["key"]: [value["word"] for value in each["values"] if value["isLeft"]] for each in entries}

    assert left({}) == {"present(cat)": ["absent", "present"], "Q[post,cat]": ["less", "greater"]}
    assert left({"Q[post,cat]": "less"}) == {"present(cat)": ["present"], "Q[post,cat]": ["less", "greater"]}
    assert left({"present(cat)": "false"}) == {"present(cat)": ["absent", "present"], "Q[post,cat]": []}
    (rule,) = ask("why_not", stages=stages, chosen={"Q[cat,post]": "equal"})["conflict"]
    assert (rule["label"], rule["line"]) == ("never on it", 6)
    for chosen in ({"present(cat)": "true"}, {"Q[post,cat]": "less"}):
        refusal = ask("why_not", chosen=chosen)
        assert (refusal["reason"], refusal["conflict"][0]["line"]) == ("no first stage does that", 4)
    assert ask("why_not", stages=stages, chosen={"Q[post,cat]": None})["verdict"] == "found"


@pytest.mark.slow
def test_a_rule_at_fault_comes_with_its_lines_from_the_file_that_has_it(tmp_path):
    (tmp_path / "lift.yaml").write_text(LIFT)
    (tmp_path / "main.yaml").write_text("include: lift.yaml\n")
    ask = asker(qsim_asp.load(tmp_path / "main.yaml"))
    (rule,) = ask("why_not", stages=[*lift(0), {"floor": "0", "open": "true"}], formula="next floor = 1")["conflict"]
    (quotation,) = rule["quotations"]
    assert (rule["line"], quotation["first"], quotation["last"]) == (7, 7, 8)
    assert ask("outline")["sources"][quotation["source"]]["name"] == "lift.yaml"
    assert ask("why_allowed", stages=lift(0, 1), now=1)["rules"] == [rule]


@pytest.mark.parametrize(
    ("rules", "spans"),
    [
        ("invariants: >\n  a and\n\n  b\n\n# The end.", [(3, 6)]),
        ("invariants:\n- >\n  a and\n  b\n- true", [(4, 6)]),
        ("invariants:\n  both:\n  - a\n\n  - b\ngoal: a", [(4, 7)]),
        (
            "invariants: c\ndefine:\n  unused: a\n  c: b and\n    d = 1\n  d: if a then 1 else 0",
            [(3, 3), (6, 7), (8, 8)],
        ),
    ],
)
def test_a_rule_is_quoted_whole_with_the_definitions_that_it_uses(rules, spans):
    ask = asker(qsim_asp.loads(f"variables: {{a: boolean, b: boolean}}\nname: Two\n{rules}"))
    (rule,) = ask("why_not", chosen={"b": "false"})["conflict"]
    assert [(each["first"], each["last"]) for each in rule["quotations"]] == spans


@pytest.mark.parametrize(
    ("rules", "is_deadlock"),
    [
        ("invariants: not on", True),
        ("invariants: not on\ngoal: not on", False),
        ("invariants: on -> previous previous true", False),
        ("invariants: not on\ntransitions: false", True),
    ],
)
def test_a_stage_is_a_deadlock_if_it_misses_the_goal_and_waiting_does_not_help(rules, is_deadlock):
    ask = asker(qsim_asp.loads(f"variables: {{on: boolean}}\n{rules}"))
    assert ask("steps", stages=[{"on": "false"}], most=9)["isDeadlock"] == is_deadlock


def test_how_much_of_a_run_is_valid():
    ask = asker(qsim_asp.loads(LIFT))
    assert ask("validity", stages=lift(0, 1, 2)) == {"readable": 3, "valid": 3, "fault": ""}
    assert ask("validity", stages=lift(0, 2, 3)) == {"readable": 3, "valid": 1, "fault": ""}
    found = ask("validity", stages=lift(0, 1, 7, 1))
    assert (found["readable"], found["valid"], "'7'" in found["fault"]) == (2, 2, True)


def test_the_truth_after_the_step_back_of_a_loop_knows_the_first_round():
    ask = asker(qsim_asp.loads(LIFT))
    assert ask("truth", stages=lift(0, 1), loopTo=0, formula="once floor = 1")["truth"] == [False, True, True]
    assert ask("truth", stages=lift(0, 1), formula="next floor = 1")["truth"] == [True, False]


@pytest.mark.slow
def test_a_run_that_cannot_end_is_finished_by_a_loop():
    ask = asker(
        qsim_asp.loads(
            "variables: {on: boolean}\ninitial: on\ntrajectory: always (on xor next on) and always next true"
        )
    )
    assert ask("finish", stages=[{"on": "true"}])["verdict"] == "impossible"
    run = ask("finish", stages=[{"on": "true"}], loop=True)["run"]
    assert run == {"stages": [{"on": "true"}, {"on": "false"}], "loopTo": 0}
    assert ask("run", **run)["violation"] == ""


def test_the_deepest_formula_reaches_a_process():
    ask = asker(qsim_asp.loads(f"variables: {{on: boolean}}\ninitial: {'once ' * 140}on"))
    assert [step["stage"] for step in ask("steps", most=9)["steps"]] == [{"on": "true"}]


@pytest.mark.slow
def test_the_rooms_keep_their_order_while_the_piano_moves():
    scenario = qsim_asp.load("piano")
    ask, stages = asker(scenario), [stage.as_dict() for stage in qsim_asp.solve(scenario).simulations[0].stages]
    orders = set()
    for now in range(len(stages)):
        html = ask("pictures", stages=stages[: now + 1], now=now)["pictures"][-1]["html"]
        rooms = re.findall(r'<rect [^>]*\bx="(\S+)" y="(\S+)"[^>]*data-object="(bedroom|living|study)"', html)
        (a, b, c) = ((float(x), float(y)) for x, y, _ in sorted(rooms, key=lambda room: room[2]))
        orders.add(tuple(p[axis] < q[axis] for p, q in ((a, b), (a, c), (b, c)) for axis in (0, 1)))
    assert len(orders) == 1


@pytest.mark.parametrize(
    ("kind", "fields", "says"),
    [
        ("to", {}, "no question of the kind 'to'"),
        (None, {}, "needs a field 'kind'"),
        ("steps", {"most": 10**9}, "'most' must be from 1 to"),
        ("steps", {"most": 1, "stages": "run.json"}, "needs a field 'stages'"),
        ("steps", {"most": 1, "stages": [[]]}, "stage 0 does not fit the scenario: expected a stage"),
        ("choices", {"chosen": {"floor": 1}}, "must be a name"),
        ("run", {}, "no stage yet"),
        ("run", {"stages": lift(0), "loopTo": 1}, "'loopTo' must be from 0 to 0"),
        ("truth", {"stages": lift(0), "formula": "floor = 1 and opn"}, "did you mean 'open'"),
    ],
)
def test_a_bad_question_is_refused_with_the_reason(kind, fields, says):
    with pytest.raises(ScenarioError, match=says):
        asker(qsim_asp.loads(LIFT))(kind, **fields)
