"""Counts, lists and samples from the state graph, held against brute force and against the other methods."""

import math
from collections import Counter
from itertools import groupby

import pytest
import yaml
from folders import DATA
from sweeps import BOTH, sweep
from worlds import (
    METHODS,
    PASSING,
    WORLDS,
    brute_force,
    keys,
    only,
    scenario_of,
    solvable_world,
    some_projection,
    two_points,
)

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine import plan
from qsim_asp.engine.model import compile_model
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.truth import holds
from qsim_asp.solver.options import options_from

ONE_WAY = "initial: Q[a, b] = less\ntransitions: Q[a, b] != greater and next Q[a, b] != less\ngoal: Q[a, b] = greater"


def with_or_without(graph, monkeypatch):
    only(monkeypatch, *["graph"] if graph else ["loop", "listing"])


def words(simulations, read, stories):
    rows = ([read(simulation, now) for now in range(len(simulation.stages))] for simulation in simulations)
    return [tuple(row for row, _ in groupby(word)) if stories else tuple(word) for word in rows]


@sweep(
    world=WORLDS,
    method=METHODS,
    prune=BOTH,
    stories=BOTH,
    projection=["none", "entries", "definition"],
    where=[False, False, True],
    graph=[True, True, False],
)
def test_several_lengths_are_those_of_brute_force(
    world, method, prune, stories, projection, where, graph, seed, monkeypatch
):
    scenario, last, dice, _ = solvable_world(world, seed)
    first, condition, defined = dice.random.randint(0, last), dice.formula(2), dice.formula(2)
    document = yaml.safe_load(scenario.origin.source.text)
    scenario = scenario_of(document | {"define": document.get("define", {}) | {"watched": defined}})
    options = {"steps": range(first, last + 1), "stories": stories, "method": method, "prune": prune}
    options["project"] = {"none": [], "entries": some_projection(scenario, dice), "definition": ["watched"]}[projection]
    told = list(qsim_asp.possible(scenario, steps=last, project=options["project"]).relations)
    formula = parse_formula("watched", scenario)

    def read(simulation, now):
        return tuple(
            holds(formula, simulation, now) if key == "watched" else simulation.stages[now][key] for key in told
        )

    every = expected = [each for steps in options["steps"] for each in brute_force(scenario, steps)]
    if where:
        options["where"] = condition
        expected = [each for each in every if holds(parse_formula(condition, scenario), each)]
    shortest = {}
    for word, simulation in zip(words(expected, read, stories), expected, strict=True):
        shortest.setdefault(word, simulation.steps)
    with_or_without(graph, monkeypatch)

    counted, result = qsim_asp.count(scenario, **options), qsim_asp.solve(scenario, n=0, **options)
    assert (counted.count, counted.of) == (len(shortest), len(set(words(every, read, stories))) if where else None)
    assert counted.steps == result.steps == min(shortest.values(), default=None)
    assert counted.by_length == (None if stories else dict.fromkeys(options["steps"], 0) | Counter(shortest.values()))
    lengths = [simulation.steps for simulation in result.simulations]
    assert (result.complete, lengths, len(lengths)) == (True, sorted(lengths), len(shortest))
    assert dict(zip(words(result.simulations, read, stories), lengths, strict=True)) == shortest
    assert set(result.simulations) <= set(expected)
    if expected and graph:
        assert result.simulations[0].changes == min(each.changes for each in expected if each.steps == result.steps)

    sample = qsim_asp.solve(scenario, sample=4, seed=seed, **options)
    assert len(set(words(sample.simulations, read, stories))) == len(sample.simulations) == min(4, len(shortest))
    assert set(sample.simulations) <= set(expected)
    assert sample.complete == (len(shortest) <= 4)


@sweep(world=WORLDS, stories=BOTH, method=METHODS)
def test_any_length_is_the_limit_of_the_ranges(world, stories, method, seed):
    """Half the scenarios are made to end after three steps, so that their count is finite."""
    dice = world.dice(seed)
    document = dice.document(2)
    document["invariants"] += ["not previous previous previous previous true"] * dice.random.randint(0, 1)
    scenario, options = scenario_of(document), {"stories": stories, "method": method}
    options["project"] = some_projection(scenario, dice)
    whole = qsim_asp.count(scenario, steps="any", **options)
    shorter, longer = (qsim_asp.count(scenario, steps=range(last), **options).count for last in (6, 9))
    if whole.count == math.inf:
        assert shorter < longer and whole.cycle.loop_to is not None
    else:
        assert longer <= whole.count
        assert len(qsim_asp.solve(scenario, n=0, steps="any", **options).simulations) == whole.count
        assert qsim_asp.count(scenario, steps=range(30), **options).count == whole.count
    assert whole.steps == qsim_asp.solve(scenario, max_steps=30).steps


@sweep(world=WORLDS, graph=BOTH)
def test_ask_over_several_lengths(world, graph, seed, monkeypatch):
    scenario, last, dice, _ = solvable_world(world, seed)
    text, every = dice.formula(3), [each for steps in range(last + 1) for each in brute_force(scenario, steps)]
    with_or_without(graph, monkeypatch)
    answer = qsim_asp.ask(scenario, text, steps=range(last + 1))
    for found, truth in ((answer.example, True), (answer.counterexample, False)):
        fitting = [each for each in every if holds(parse_formula(text, scenario), each) == truth]
        assert found in ([each for each in fitting if each.steps == fitting[0].steps] or [None])
    assert answer.steps == every[0].steps


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "count", "of"),
    [
        ("merge", {"stories": True, "steps": "any", "where": "eventually collision"}, 258, 313),
        ("merge", {"stories": True, "steps": 15}, 313, None),
        ("cars-plain", {"steps": 9, "where": "eventually collision"}, 52_440, 169_560),
        ("piano", {"steps": 16}, 2_106_464_416, None),
        ("navigation", {"steps": 30}, 290_115_257_725_797_895_996, None),
        pytest.param("road-overtaking", {}, 2_795_666_000_689_152, None, marks=pytest.mark.slow),
    ],
)
def test_known_counts(name, options, count, of):
    path = DATA / "worlds" / f"{name}.yaml"
    answer = qsim_asp.count(qsim_asp.load(path if path.exists() else name), **options)
    assert (answer.count, answer.of) == (count, of)


@pytest.mark.parametrize("options", [{"steps": 4}, {"steps": range(2, 6), "stories": True}, {"steps": range(2, 5)}])
def test_a_sample_is_uniform(options):
    """Pearson's chi-squared stays below twice its expectation. With a fair coin at each step, it would not."""
    checked = options_from(**options)
    paths = plan.as_paths(compile_model(two_points(PASSING), checked, Monitor()), checked.given_lengths).paths
    expected, bound = 3000 / paths.total, 2 * paths.total + 5
    drawn = Counter(tuple(each.stages) for seed in range(3000) for each in paths.sampled(1, seed))
    assert len(drawn) == paths.total > 2
    assert sum((times - expected) ** 2 / expected for times in drawn.values()) < bound

    def chance_by_coin(run):
        options_after = (
            {other[length : length + 1] for other in drawn if other[:length] == run[:length]}
            for length in range(len(run) + 1)
        )
        return 1 / math.prod(map(len, options_after))

    assert sum((3000 * chance_by_coin(run) - expected) ** 2 / expected for run in drawn) > bound


def test_a_seed_chooses_the_sample():
    first, again, other = (qsim_asp.solve(two_points(PASSING), steps=9, sample=3, seed=seed) for seed in (0, 0, 1))
    assert first == again == qsim_asp.solve(two_points(PASSING), steps=9, sample=3)
    assert (first.uniform, first.simulations != other.simulations) == (True, True)


def test_past_the_limit_a_sample_is_varied_and_says_that_it_is_not_uniform(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "3")
    scenario = two_points(PASSING)
    with pytest.warns(qsim_asp.ScenarioWarning, match="not a uniform sample"):
        result = qsim_asp.solve(scenario, steps=14, sample=8)
    assert (result.uniform, len(set(result.simulations))) == (False, 8)
    assert all(qsim_asp.check(scenario, each) is None for each in result.simulations)
    assert (
        len({each.stages[3] for each in result.simulations}) > 1 < len({each.stages[10] for each in result.simulations})
    )
    stopped = qsim_asp.count(scenario, steps="any")
    assert (stopped.verdict, "QSIM_ASP_MAX_STATE_GRAPH" in stopped.reason) == ("stopped", True)


def test_an_infinite_count_has_a_cycle_and_no_sample():
    answer = qsim_asp.count(two_points(PASSING), steps="any")
    assert (answer.count, answer.steps, answer.cycle.loop_to) == (math.inf, 2, 0)
    assert qsim_asp.count(two_points(ONE_WAY), steps="any").count == math.inf  # It may wait at equal.
    assert qsim_asp.count(two_points(ONE_WAY), steps="any", stories=True).count == 1
    for options in ({"sample": 2}, {"n": 0}):
        with pytest.raises(ScenarioError, match="infinitely many"):
            qsim_asp.solve(two_points(PASSING), steps="any", **options)
    assert [each.steps for each in qsim_asp.solve(two_points(ONE_WAY), steps="any", n=3).simulations] == [2, 3, 4]


def test_own_rules_with_a_memory_keep_the_graph_out(rules):
    odd = [rules("#program check(t). :- last(t), t \\ 2 = 0.")]
    assert qsim_asp.count(two_points(ONE_WAY), steps=range(6), rules=odd).by_length == {
        0: 0,
        1: 0,
        2: 0,
        3: 1,
        4: 0,
        5: 1,
    }
    assert qsim_asp.solve(two_points(ONE_WAY), steps=range(6), sample=5, rules=odd).complete
    with pytest.raises(ScenarioError, match="your own rules can have a memory"):
        qsim_asp.count(two_points(ONE_WAY), steps="any", rules=odd)


def test_without_repeats_every_length_is_finitely_many():
    expected = [each for steps in range(3) for each in brute_force(two_points(), steps, no_repeats=True)]
    assert keys(qsim_asp.simulations(two_points(), steps="any", no_repeats=True)) == keys(expected)


@pytest.mark.slow
def test_a_recording_is_explained_at_every_length():
    frames = [{"Q[a,b]": "less"}, {"Q[a,b]": "greater"}, {"Q[a,b]": "equal"}]
    counted = qsim_asp.count(two_points(), observations=frames, steps=range(6))
    one_by_one = [len(qsim_asp.solve(two_points(), observations=frames, steps=n, n=0).simulations) for n in range(6)]
    assert list(counted.by_length.values()) == one_by_one != [0] * 6
    assert qsim_asp.solve(two_points(), observations=frames, steps="any").simulations[0].frames == (0, 2, 3)


def test_a_cover_over_every_length_has_the_changes_of_longer_simulations():
    assert len(qsim_asp.solve(two_points(PASSING), cover=True).cover) == 2
    for steps in ("any", range(7)):
        result = qsim_asp.solve(two_points(PASSING), cover=True, steps=steps)
        assert (len(result.cover), result.complete) == (4, False)


@pytest.mark.slow
def test_one_length_says_when_longer_ones_have_further_stories():
    with pytest.warns(qsim_asp.ScenarioWarning, match="further stories: there are 313 over all lengths"):
        assert qsim_asp.count(qsim_asp.load("merge"), stories=True, steps=10).count < 313


def test_where_keeps_the_length_that_is_shortest_without_it():
    result = qsim_asp.solve(two_points(PASSING), where="next Q[a, b] = less")
    assert (result.verdict, result.reason) == ("none", "no simulation of 2 steps satisfies the formula of --where")
    answer = qsim_asp.count(two_points(PASSING), where="next Q[a, b] = less")
    assert (answer.count, answer.of) == (0, 1)


@pytest.mark.parametrize(
    ("function", "options", "says"),
    [
        (qsim_asp.count, {"steps": "any", "loop": True}, "do not go with --loop"),
        (qsim_asp.count, {"steps": range(4, 2)}, "a range such as"),
        (qsim_asp.count, {"steps": "all"}, "a range such as"),
        (qsim_asp.explain, {"steps": "any"}, "explain is about one length"),
        (qsim_asp.possible, {"steps": range(3)}, "--possible is about one length"),
        (qsim_asp.solve, {"sample": 0}, "sample must be a whole number from 1"),
        (qsim_asp.solve, {"sample": 2, "cover": True}, "does not go with --cover"),
        (qsim_asp.solve, {"project": ["at"]}, "which takes arguments"),
        (qsim_asp.solve, {"project": ["was"], "loop": True}, "a definition about the past"),
    ],
)
def test_what_makes_no_sense_is_refused(function, options, says):
    with pytest.raises(ScenarioError, match=says):
        function(two_points("define:\n  at(x): Q[x, b] = equal\n  was: once at(a)"), **options)


def test_a_definition_serves_every_question_that_projects():
    scenario, project = two_points(f"{PASSING}\ndefine: {{apart: 'Q[a, b] != equal'}}"), ["apart"]
    assert qsim_asp.possible(scenario, project=project).relations == {"apart": (("true",), ("false",), ("true",))}
    assert [change.key for change in qsim_asp.solve(scenario, project=project, cover=True).cover] == ["apart"] * 2
    assert qsim_asp.envision(scenario, project=project).stages == ({"apart": "true"}, {"apart": "false"})


def test_a_result_of_several_lengths_opens_whole(tmp_path):
    scenario = two_points(PASSING)
    for options in ({"n": 0}, {"sample": 2}):
        result = qsim_asp.solve(scenario, steps=range(5), **options)
        for name in ("r.json", "r.jsonl", "r.txt", "r.csv", "r.svg", "r.html", "r.dot"):
            qsim_asp.write_result(scenario, result, tmp_path / name)
        assert qsim_asp.read_result(scenario, tmp_path / "r.json") == result
        assert qsim_asp.read_result(scenario, tmp_path / "r.jsonl").simulations == result.simulations


def test_tracks_hold_several_simulations(cli):
    rows = cli(
        "solve",
        "-",
        "--steps",
        "2..3",
        "--all",
        "--format",
        "tracks",
        stdin=f"calculus: point\nobjects: [a, b]\n{PASSING}",
    )
    head, *rest = rows.stdout.splitlines()
    assert head == "simulation,frame,id,x,y"
    assert Counter(row.partition(",")[0] for row in rest) == {"1": 6, "2": 8, "3": 8, "4": 8}
