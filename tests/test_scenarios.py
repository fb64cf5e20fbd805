"""The shipped scenarios, and the small cases whose answers come from an independent SAT encoding."""

import families
import pytest
import yaml
from folders import DATA
from worlds import scenario_of

import qsim_asp
from qsim_asp.calculi import geometry
from qsim_asp.files import shipped

CASES = [
    case
    for name in ("cases", "world-cases", "action-cases")
    for case in yaml.safe_load((DATA / f"{name}.yaml").read_text("utf-8"))
]

# Where there is no simulation, a short bound brings the proof sooner.
BOUNDS = [pytest.param({"max_steps": 2}, id="short"), pytest.param({}, id="usual", marks=pytest.mark.slow)]


def edited(name, extra="", old="", new=""):
    return qsim_asp.loads(shipped.scenarios()[name].read_text("utf-8").replace(old, new) + extra)


def verified(scenario, **options):
    found = list(qsim_asp.simulations(scenario, **options))
    assert all(qsim_asp.check(scenario, simulation) is None for simulation in found[:500])
    assert len(set(found[:500])) == len(found[:500])
    return found


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
@pytest.mark.parametrize(
    "options",
    [{}, pytest.param({"prune": False, "translation": "array"}, marks=pytest.mark.slow)],
    ids=["default", "plain"],
)
@pytest.mark.parametrize("bound", BOUNDS)
def test_case(case, options, bound):
    scenario = scenario_of(case["scenario"])
    steps = case.get("exactly", case.get("steps"))
    options = options | {"steps": case.get("exactly")} | (bound if steps is None else {})
    result = qsim_asp.solve(scenario, **options)
    assert (result.verdict, result.steps) == ("impossible" if steps is None else "found", steps)
    assert len(verified(scenario, **options)) == case["count"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "steps", "count"),
    [
        ("navigation", {}, 13, 9),
        pytest.param("navigation", {"steps": 14}, 14, 402, marks=pytest.mark.slow),
        pytest.param("navigation", {"threads": 2}, 13, 9, marks=pytest.mark.slow),
        ("piano", {}, 11, 32),
        pytest.param("piano", {"threads": 2, "translation": "array"}, 11, 32, marks=pytest.mark.slow),
        ("navigation", {"threads": 2, "translation": "array"}, 13, 9),
        pytest.param("piano", {"steps": 12}, 12, 2272, marks=pytest.mark.slow),
        pytest.param("piano", {"project": ["bedroom,table"]}, 11, 2, marks=pytest.mark.slow),
        pytest.param("piano", {"project": ["piano"]}, 11, 17, marks=pytest.mark.slow),
        pytest.param("piano-draft", {}, 5, 7056, marks=pytest.mark.slow),
        ("phagocytosis", {"project": [("amoeba", "nutrient"), ("amoeba", "waste"), ("nutrient", "waste")]}, 8, 32),
        ("patrol", {"loop": True}, 8, 1),
        ("juggler", {"loop": True}, 6, 2),
        ("overtaking", {}, 2, 1),
        ("river", {}, 7, 2),
        ("hanoi", {}, 7, 1),
        ("bathtub", {}, 2, 3),
        ("digestion", {}, 10, 6),
        pytest.param("road-overtaking", {"project": ["truck,onc"]}, 23, 12, marks=pytest.mark.slow),
    ],
)
def test_lengths_and_counts(name, options, steps, count):
    scenario = qsim_asp.load(name)
    found = verified(scenario, **options)
    assert (found[0].steps, len(found)) == (steps, count)
    assert "steps" in options or qsim_asp.count(scenario, **options).count == count


def test_the_tour_of_the_papers_figure_is_a_shortest_simulation():
    buoys = {"buoy_a": (3, 5), "buoy_b": (5, 7), "buoy_c": (8, 3)}
    track = [
        (8, 1),
        (5, 1),
        (3, 1),
        (1, 3),
        (1, 5),
        (1, 7),
        (3, 9),
        (5, 9),
        (8, 9),
        (10, 7),
        (10, 5),
        (10, 3),
        (10, 1.5),
        (8, 1),
    ]
    tour = [[geometry.cardinal(ship, at) for at in buoys.values()] for ship in track]
    assert tour in [
        [[stage["ship", b] for b in buoys] for stage in s.stages] for s in verified(qsim_asp.load("navigation"))
    ]


def test_in_half_of_the_piano_simulations_the_table_waits_half_inside_the_bedroom():
    found = qsim_asp.simulations(qsim_asp.load("piano"))
    assert sum(any(stage["table", "bedroom"] == "overlap" for stage in s.stages) for s in found) == 16


@pytest.mark.slow
def test_phagocytosis_is_counted_without_listing():
    pytest.importorskip("pyganak")
    assert qsim_asp.count(qsim_asp.load("phagocytosis")).count == 522_418_116_792_184_992


def test_without_the_model_counter_the_simulations_are_counted_one_by_one(monkeypatch):
    monkeypatch.setattr("qsim_asp.engine.counter.process.has_counter", lambda: False)
    assert qsim_asp.count(qsim_asp.load("piano"), project=["piano"]).count == 17


@pytest.mark.parametrize(
    ("name", "fewest", "calm"), [("navigation", 24, 26), ("piano", 34, 36), ("phagocytosis", 33, 40)]
)
def test_changes(name, fewest, calm):
    scenario = qsim_asp.load(name)
    assert {s.changes for s in qsim_asp.solve(scenario, n=3, fewest_changes=True).simulations} == {fewest}
    assert qsim_asp.solve(scenario).simulations[0].changes <= calm


@pytest.mark.parametrize(
    ("formula", "holds"),
    [
        ("eventually Q[bedroom, table] = overlap", "some"),
        ("eventually Q[table, bedroom] in {inside, coveredby}", "none"),
        ("eventually exists o in furniture. Q[bedroom, o] = overlap", "all"),
    ],
)
def test_questions_about_the_piano(formula, holds):
    assert qsim_asp.ask(qsim_asp.load("piano"), formula).holds == holds


def test_the_envisionment_of_the_piano():
    graph = qsim_asp.envision(qsim_asp.load("piano"))
    assert (len(graph.stages), len(graph.edges), len(graph.initial), len(graph.goals)) == (246, 2652, 1, 1)


@pytest.mark.slow
def test_projecting_makes_a_huge_envisionment_small(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "2000")
    scenario = qsim_asp.load("phagocytosis")
    whole = qsim_asp.envision(scenario)
    assert whole.verdict == "stopped"
    assert "--project" in whole.reason
    part = qsim_asp.envision(scenario, project=["amoeba,nutrient"])
    assert [stage["Q[amoeba,nutrient]"] for stage in part.stages] == [
        "disjoint",
        "meet",
        "overlap",
        "covers",
        "contains",
    ]


@pytest.mark.parametrize(
    ("name", "rule", "steps", "count"),
    [
        ("navigation", "one", 24, 1350),
        ("navigation", "continuous", 18, 25),
        pytest.param("piano", "continuous", 24, None, marks=pytest.mark.slow),
    ],
)
def test_rules_of_motion(name, rule, steps, count):
    scenario = edited(name, f"changes: {rule}")
    result = qsim_asp.solve(scenario, n=0 if count else 1)
    assert (result.steps, len(result.simulations)) == (steps, count or 1)
    assert qsim_asp.check(scenario, result.simulations[-1]) is None


def test_the_sizes_decide_how_the_boxes_nest():
    formula = "eventually (Q[green, red] = inside and Q[red, blue] = inside)"
    assert qsim_asp.ask(qsim_asp.load("boxes"), formula).holds == "all"


def test_the_ship_can_sail_its_course_for_ever():
    endless = edited("navigation", old="    eventually (Q[ship, buoy_a]", new="    always eventually (Q[ship, buoy_a]")
    assert {simulation.steps for simulation in verified(endless, loop=True)} == {13}


@pytest.mark.slow
def test_the_ship_cannot_sail_its_course_without_repeating_a_stage():
    assert qsim_asp.solve(qsim_asp.load("navigation"), no_repeats=True).verdict == "impossible"


@pytest.mark.parametrize("bound", BOUNDS)
def test_two_pieces_cannot_swap_without_a_spare_room(bound):
    result = qsim_asp.solve(scenario_of(families.movers(2, 2)), **bound)
    assert result.verdict == "impossible"
    assert result.reason.startswith("by induction")


@pytest.mark.slow
def test_a_closed_bedroom_is_part_of_the_explanation():
    scenario = edited(
        "piano", old="invariants: ", new="invariants:\n  closed: forall o in furniture. Q[o, bedroom] = disjoint\n"
    )
    explanation = qsim_asp.explain(scenario)
    assert explanation.verdict == "impossible"
    assert "closed" in [item.label for item in explanation.conflict]
