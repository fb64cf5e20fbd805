"""Each row of the plan, by itself, against brute force; and how the rows take turns."""

import re

import pytest
from folders import DATA
from sweeps import BOTH, sweep
from worlds import METHODS, PASSING, WORLDS, brute_force, keys, only, scenario_of, shortest, solvable_world, two_points

import qsim_asp
from qsim_asp.compiler.formulas import problem
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine import model, plan, unrolled
from qsim_asp.solver.options import Options

SLOW = DATA / "slow"
FINDERS = ["loop", "graph"]


@sweep(world=WORLDS, method=METHODS, prune=BOTH, late=BOTH)
def test_the_loop_and_the_graph_each_find_the_shortest_simulations(world, method, prune, late, seed, monkeypatch):
    dice, most = world.dice(seed), min(world.most, 3)
    document = dice.document(2)
    document["goal"] += ["previous " * most + "true"] * late
    scenario, options = scenario_of(document), {"max_steps": most, "method": method, "prune": prune}
    expected, reasons = shortest(scenario, most), []
    fewest = min((each.changes for each in expected), default=0)
    calmest = [each for each in expected if each.changes == fewest]
    for row in FINDERS:
        only(monkeypatch, row)
        result = qsim_asp.solve(scenario, n=0, **options)
        assert keys(result.simulations) == keys(expected), row
        assert keys(qsim_asp.simulations(scenario, fewest_changes=True, **options)) == keys(calmest), row
        reasons.append((result.verdict, result.reason))
    by_loop, by_graph = reasons  # Only the graph can see beyond the bound.
    assert by_graph[0] == "impossible" or (by_graph[0] == by_loop[0] and by_graph[1].startswith(by_loop[1][:50]))


@sweep(world=WORLDS, where=BOTH, several=BOTH)
def test_for_given_lengths_the_rows_agree_word_for_word(world, where, several, seed, monkeypatch):
    dice, most = world.dice(seed), min(world.most, 2)
    scenario, formula = scenario_of(dice.document(2)), dice.formula(2)
    options = {"steps": range(1, most + 1) if several else most, "where": formula if where else None}
    answers = []
    for rows in (["loop", "listing"], ["graph"]):
        only(monkeypatch, *rows)
        solved, counted = qsim_asp.solve(scenario, n=0, **options), qsim_asp.count(scenario, **options)
        assert (solved.verdict, solved.reason, len(solved.simulations)) == (
            counted.verdict,
            counted.reason,
            counted.count,
        )
        asked = qsim_asp.ask(scenario, formula, steps=options["steps"])
        answers.append((keys(solved.simulations), counted, asked.verdict, asked.holds, asked.reason))
    assert answers[0] == answers[1]


@sweep(world=WORLDS, project=BOTH)
def test_the_graph_gives_the_possible_values_and_a_cover(world, project, seed, monkeypatch):
    scenario, steps, _, expected = solvable_world(world, seed)
    only(monkeypatch, "graph")
    possible = qsim_asp.possible(scenario, steps=steps).relations
    for key, values in possible.items():
        assert [set(each) for each in values] == [{s.stages[t][key] for s in expected} for t in range(steps + 1)]
    covering = qsim_asp.solve(scenario, steps=steps, cover=True)
    changes = {(k, a[k], b[k]) for s in expected for a, b in s.transitions() for k in possible if a[k] != b[k]}
    only(monkeypatch, "loop")
    by_loop = qsim_asp.solve(scenario, steps=steps, cover=True)
    shown = [{(each.key, each.before, each.after) for each in result.cover} for result in (covering, by_loop)]
    assert shown[0] == shown[1] <= changes
    assert set(covering.simulations) <= set(expected)


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(world=WORLDS, row=["ic3", "stabilisation", "k-liveness", "graph", "graph for loops"])
def test_no_row_proves_what_is_false(world, row, seed, oracle, monkeypatch):
    """Alone, a proof that fails leaves the verdict `stopped`. IC3 and the graph must prove whatever is true."""
    loop, scenario = row not in ("ic3", "graph"), scenario_of(world.dice(seed).document(2))
    only(monkeypatch, row.split()[0])
    exists, verdict = oracle(scenario, loop), qsim_asp.solve(scenario, loop=loop, prune=False).verdict
    assert not (exists and verdict == "impossible")
    assert verdict == "impossible" or exists is not False or row in ("stabilisation", "k-liveness")


def test_induction_alone_sees_a_simulation_without_a_step(monkeypatch):
    only(monkeypatch, "ic3")
    assert qsim_asp.solve(two_points("transitions: 'false'"), prune=False).verdict == "stopped"


def test_a_listing_that_is_cut_off_starts_again(monkeypatch):
    monkeypatch.setattr(unrolled, "_FEWEST_CONFLICTS_IN_A_LISTING", 1)
    only(monkeypatch, "loop", "listing")
    assert qsim_asp.count(qsim_asp.load("piano")).count == 32


@sweep(rounds=6, row=["bounds", "graph"])
def test_each_row_gives_the_projected_envisionment(row, seed, monkeypatch):
    dice = WORLDS[1].dice(seed)
    scenario = scenario_of(dice.document(1) | {"trajectory": [], "transitions": [], "invariants": [dice.atom()]})
    runs = [s for steps in range(3) for s in brute_force(scenario.without_goal(), steps)]
    only(monkeypatch, row)
    graph = qsim_asp.envision(scenario, project=["a,c"])
    if graph.verdict != "stopped" or row == "graph":  # The two bounds need not meet.
        name = [stage["Q[a,c]"] for stage in graph.stages]
        assert {name[node] for node in graph.initial} == {s.stages[0]["a", "c"] for s in runs}
        steps = {(a["a", "c"], b["a", "c"]) for s in runs for a, b in s.transitions()}
        assert {(name[a], name[b]) for a, b in graph.edges} >= {(a, b) for a, b in steps if a != b}


@pytest.mark.slow
def test_commands_agree_on_a_scenario_without_simulations():
    scenario = two_points(f"{PASSING}\ntransitions: unchanged Q[a, b]")
    for options in ({"steps": "any"}, {}):
        solved, counted = (ask(scenario, where="true", **options) for ask in (qsim_asp.solve, qsim_asp.count))
        assert (solved.verdict, solved.reason) == ("impossible", counted.reason) == (counted.verdict, solved.reason)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    ["solve piano", "solve navigation", "solve phagocytosis", "solve piano-draft", "verify road-rules"],
)
def test_the_loop_answers_the_paper_and_the_demonstrations_on_its_own(cli, command):
    trace = cli(*command.split(), "--trace").stderr
    assert set(re.findall("answer +from (.*)", trace)) == {"loop"}
    assert set(re.findall("method +(\\w+)", trace)) == {"textbook"}
    assert "with the propagator" in trace


@pytest.mark.slow
@pytest.mark.parametrize(
    "question",
    [
        lambda: qsim_asp.verify(qsim_asp.load("crossing"), loop=True, deadlock=True),
        lambda: qsim_asp.verify(qsim_asp.load("jugs"), "always water[big] <= 5"),
        lambda: qsim_asp.count(qsim_asp.load("merge"), steps="any", stories=True, where="eventually collision"),
        lambda: qsim_asp.count(qsim_asp.load("river"), steps=range(6, 10), no_repeats=True),
        lambda: qsim_asp.solve(qsim_asp.load("river"), sample=2, stories=True, where="true"),
        lambda: qsim_asp.ask(qsim_asp.load("river"), "next bank[goat] = far"),
        lambda: qsim_asp.envision(qsim_asp.load("river"), project=["goat"]),
        lambda: list(qsim_asp.successors(qsim_asp.load("navigation"), n=3)),
    ],
)
def test_a_command_compiles_its_scenario_once(question, monkeypatch):
    calls = []
    for name, function in (("expand", problem.expand), ("prune", model.prune)):
        monkeypatch.setattr(model, name, lambda *given, n=name, f=function: (calls.append(n), f(*given))[1])
    question()
    assert calls == ["expand", "prune"]


@pytest.mark.slow
def test_the_clock_has_no_say(monkeypatch):
    def outcome():
        findings = qsim_asp.verify(qsim_asp.load("crossing"), loop=True).properties
        return findings, qsim_asp.solve(qsim_asp.load("hanoi", parameters={"n": 5}))

    expected, ticks = outcome(), iter(range(10**9))
    monkeypatch.setattr("time.monotonic", lambda: float(next(ticks)))  # Each look at the clock takes a second.
    assert outcome() == expected


def test_a_limit_is_named_only_if_it_is_reached(monkeypatch):
    scenario = qsim_asp.loads(
        "variables: {go: boolean, a: integer 0..39, b: integer 0..39}\n"
        + ("initial: not go and a = 0 and b = 0\ntransitions: not go and next go\ngoal: go")
    )
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "3201")  # 1,601 states and 1,600 steps.
    assert qsim_asp.count(scenario, steps="any").count == 1600
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "3200")
    assert "the state graph exceeds the limit of 3,200 states and steps" in qsim_asp.count(scenario, steps="any").reason


def test_the_variable_for_the_envisionment_raises_the_limit_of_the_graph(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "2")
    assert qsim_asp.envision(two_points()).verdict == "stopped"
    monkeypatch.setenv("QSIM_ASP_MAX_ENVISIONMENT", "100")
    assert len(qsim_asp.envision(two_points()).stages) == 3


def test_the_graph_answers_where_the_loop_reaches_its_limit(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_GROUND_RULES", "2000")
    assert qsim_asp.solve(qsim_asp.load("hanoi", parameters={"n": 4})).steps == 15
    only(monkeypatch, "loop")
    assert "QSIM_ASP_MAX_GROUND_RULES" in qsim_asp.solve(qsim_asp.load("hanoi", parameters={"n": 4})).reason


def test_the_progress_names_each_algorithm_that_is_at_work():
    monitor = Monitor()
    work = plan.search(model.compile_model(qsim_asp.load(SLOW / "gripper.yaml"), Options(), monitor))
    assert any(re.fullmatch(r"trying \d+ steps; .*exploring: .* states.*", monitor.activity) for _ in work)


def test_an_unknown_row_is_refused(monkeypatch):
    only(monkeypatch, "grap")
    with pytest.raises(qsim_asp.ScenarioError, match=f"{plan.CHOICE} names the unknown algorithm 'grap'"):
        qsim_asp.solve(two_points())


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("command", "says"),
    [
        slow("solve gripper.yaml", "has 23 steps"),
        ("solve chameleons.yaml", "impossible"),
        slow("solve grid.yaml", "has 131 steps"),
        slow("solve eight.yaml", "has 31 steps"),
        slow("solve jugs-large.yaml --max-steps 300", "has 258 steps"),
        slow("envision coffee.yaml", "5,150 stages"),
        slow("envision ring.yaml", "46,656 stages"),
        slow("verify ring.yaml --loop", "proved: settles"),
        slow("verify allocator.yaml --loop", "proved: mutex.*proved: obtains.*proved: often"),
        ("verify clock.yaml always~eventually~x=0 --loop --max-steps 3", "proved: always"),
        ("count deadline.yaml -c d=60 --steps 70", "1180591620717411300096 simulations"),
        ("ask kettle.yaml --steps any eventually[0..20]~heat=3", "holds in some"),
        slow("solve blocks.yaml", "has 16 steps"),
        slow("solve lift.yaml", "has 22 steps"),
        slow("verify semaphore.yaml --loop", "proved: served"),
        slow("verify channel.yaml --loop", "proved: in step.*proved: delivered"),
        slow("count pick.yaml --steps any", "22500 simulations"),
    ],
)
def test_small_models_that_need_the_right_method(cli, command, says):
    name, file, *others = (word.replace("~", " ") for word in command.split())
    assert re.search(says, cli(name, str(SLOW / file), *others).stdout, re.DOTALL)


CHAIN = "variables: {x: [a, b, c, d]}\ninitial: x = a\ntransitions: x = a -> next x != a\ngoal: x = d\n"


def test_under_fewest_changes_the_part_is_not_said_to_be_among_the_whole(cli):
    said = cli("count", "-", "--steps", "3", "--fewest-changes", "--where", "eventually x = b", stdin=CHAIN).stdout
    assert "Of these" not in said
    assert "Of those that satisfy eventually x = b, 2 have the fewest changes." in said


def test_successors_are_not_told_apart_by_a_guess_about_the_future():
    scenario = qsim_asp.loads("variables: {x: boolean}\ndefine: {soon: eventually x}\ninitial: not x")
    with pytest.raises(qsim_asp.ScenarioError, match="a definition about the future"):
        qsim_asp.successors(scenario, project=["soon"])


def test_without_repeats_the_reason_names_the_bound_that_would_do():
    scenario = qsim_asp.loads("variables: {x: 0..3}\ninitial: x = 0")
    (finding,) = qsim_asp.verify(scenario, "always x != 3", no_repeats=True, max_steps=1).properties
    assert "--max-steps 3 would settle it" in finding.reason


def test_a_gap_between_two_whole_frames_is_measured_without_a_search_of_its_own(monkeypatch):
    monkeypatch.setattr(plan, "_measure", lambda *given: pytest.fail("a stretch was searched"))
    frames = [{"Q[a,b]": relation} for relation in ("less", "greater") * 4]
    assert qsim_asp.solve(two_points(), observations=frames).steps == 14
