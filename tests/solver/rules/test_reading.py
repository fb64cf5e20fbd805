"""Every statement of clingo's that we accept works in every command."""

import random

import pytest
from programs import answer_sets, exported
from sweeps import sweep
from worlds import PASSING, keys, traces, two_points

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.solver.export.ground import ground_rules
from qsim_asp.solver.export.standalone import standalone

pytestmark = pytest.mark.filterwarnings("ignore:.*mine.lp")

HEAD = "#theory x { term {}; &my/1: term, body; &my_head/1: term, head }.\n#const my_two = 2.\n#defined my_none/0.\n"
# Each of A, B and C stands for a helper atom, and each L for any literal.
STATEMENTS = [
    "A :- L, L.",
    "A :- L.",
    "{ A } :- L.",
    "1 { A; B } 1 :- L.",
    "A; B :- L.",
    "A :- B. B :- A. A :- L.",
    "-my_p(t) :- L.",
    ":- L, L.",
    ":- L, L, L.",
    ":- my_two { L; L; L }.",
    "A :- #sum { 2,x : L; -1,y : L; 1,z : L } >= 1.",
    "A :- #min { 1 : L; 2 : L } = 2.",
    "A :- L : L.",
    "#external A.",
    "#external A. [true]",
    "#external A. [free]",
    "#external A. [true] A :- L.",
    "#edge (1, 2) : L. #edge (2, 1) : L.",
    "#heuristic A : L. [1, true]",
    "#heuristic R. [3, false]",
    "#project R.",
    "#project my_p/1.",
    "#show.",
    "#show my_p/1.",
    "#show R : L.",
    ":- L, not &my(t) {}.",
    "A :- &my(t) { 1 : L }.",
    "&my_head(t) { 1 } :- L.",
]


def random_rules(dice, first):
    def relation(stage):
        pair = dice.choice(["a,b", "b,a", "a,c", "b,c"])
        return f'rel("Q",{pair},{dice.choice(["less", "equal", "greater"])},{stage})'

    def literal():
        atom = dice.choice([relation("t"), relation("t"), relation("t-1"), f"my_{dice.choice('pqr')}(t)"])
        return dice.choice(["", "", "not ", "not not "]) + atom

    lines = []
    for statement in [first, *dice.choices(STATEMENTS, k=2), ":- A, L."]:
        helpers = dict(zip("AB", (f"my_{name}(t)" for name in dice.sample("pqr", 2)), strict=True))
        words = (literal() if c == "L" else relation("t") if c == "R" else helpers.get(c, c) for c in statement)
        lines.append("".join(words))
    return HEAD + "#program step(t).\n" + "\n".join(lines)


@pytest.mark.slow
@pytest.mark.parametrize("steps", [2, pytest.param(3, marks=pytest.mark.slow)])
@sweep(statement=STATEMENTS)
def test_every_question_agrees_with_the_listing_on_random_rules(statement, steps, seed, faults, rules):
    dice, scenario = random.Random(seed), qsim_asp.load(faults / "pass.yaml")
    settings = {"steps": steps, "rules": [rules(random_rules(dice, statement))]}
    listed = list(qsim_asp.simulations(scenario, **settings))
    assert len(set(keys(listed))) == len(listed) == qsim_asp.count(scenario, **settings).count
    shadows = {tuple(stage["a", "c"] for stage in simulation.stages) for simulation in listed}
    assert qsim_asp.count(scenario, project=["a,c"], **settings).count == len(shadows)
    if not listed:
        return
    for key, stages in qsim_asp.possible(scenario, **settings).relations.items():
        assert list(map(set, stages)) == [{s.stages[n][key] for s in listed} for n in range(len(stages))]
    truths = {simulation.stages[1]["a", "c"] == "less" for simulation in listed}
    holds = "some" if len(truths) == 2 else "all" if True in truths else "none"
    assert qsim_asp.ask(scenario, "next Q[a, c] = less", **settings).holds == holds
    least = min(simulation.changes for simulation in listed)
    fewest = qsim_asp.simulations(scenario, fewest_changes=True, **settings)
    assert keys(fewest) == keys(simulation for simulation in listed if simulation.changes == least)


@pytest.mark.parametrize(("file", "count"), [("theory.lp", 33), ("project.lp", 33)])
def test_the_count_and_the_exported_programs_agree_with_the_listing(file, count, faults):
    scenario, rules = qsim_asp.load(faults / "pass.yaml"), [faults / file]
    assert (
        len(keys(qsim_asp.simulations(scenario, rules=rules))) == qsim_asp.count(scenario, rules=rules).count == count
    )
    for write in (standalone, ground_rules):
        assert answer_sets(exported(write, scenario, 2, rules=rules), told_apart_by=("rel", 5)) == count


def test_an_external_with_a_rule_is_counted_as_it_is_listed_and_draws_a_warning(faults):
    scenario, rules = qsim_asp.load(faults / "pass.yaml"), [faults / "external.lp"]
    with pytest.warns(qsim_asp.ScenarioWarning, match="my_e/1 is external and has a rule"):
        assert (
            qsim_asp.count(scenario, rules=rules).count == len(keys(qsim_asp.simulations(scenario, rules=rules))) == 12
        )


def test_a_projection_of_the_users_hides_no_possible_relation(faults):
    relations = qsim_asp.possible(qsim_asp.load(faults / "pass.yaml"), rules=[faults / "project.lp"]).relations
    assert relations["Q[a,c]"] == relations["Q[b,c]"] == (("less", "equal", "greater"),) * 3


@pytest.mark.parametrize("ask", [qsim_asp.count, qsim_asp.possible])
def test_a_question_about_all_answer_sets_notices_one_that_is_no_simulation(ask, faults, rules):
    path = rules("#program step(t). 1 { rel(Q, A, B, R, t) : relation(Q, R) } :- pair(Q, A, B).")
    with pytest.raises(ScenarioError, match="relations at stage"):
        ask(qsim_asp.load(faults / "pass.yaml"), encodings={"relations": path})


@pytest.mark.slow
def test_own_rules_see_both_directions_and_what_pruning_would_drop(rules):
    path = rules('#program step(t).\n:- rel("Q", b, a, equal, t), t < 3.\n{ my_noise(t) }.')
    assert traces(PASSING, rules=[path]) == {"<<<=>"}
    assert answer_sets(exported(standalone, two_points(PASSING), 4, rules=[path])) == 2**5
    assert traces("invariants: Q[a, b] = less", rules=rules('#program step(t). :- rel("Q", a, b, less, t).')) == set()
