"""Small scenarios, written out or drawn at random, and their simulations by brute force."""

from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import pytest
import yaml
from dice import ActionDice, Dice, WorldDice

import qsim_asp
from qsim_asp import ScenarioError, Simulation, Stage
from qsim_asp.engine import plan
from qsim_asp.language.formulas import Fits, Step, Unchanged, operators_in, subformulas
from qsim_asp.language.scenario import Section
from qsim_asp.semantics.checker import faults_beyond_the_laws, jumps, stage_faults
from qsim_asp.semantics.truth import holds

LESS, EQUAL, GREATER = (f"Q[a, b] = {relation}" for relation in ("less", "equal", "greater"))
CONNECTIVES = {"not", "and", "or", "->", "<->", "xor", "if"}


def two_points(text=""):
    return qsim_asp.loads(f"calculus: point\nobjects: [a, b]\n{text}")


def scenario_of(document):
    return qsim_asp.loads(yaml.safe_dump(document, allow_unicode=True, sort_keys=False))


def traces(text, **options):
    """The simulations of two points, each as a word such as `<=>`. A loop is in brackets."""
    symbols = {"less": "<", "equal": "=", "greater": ">"}
    found = []
    for simulation in qsim_asp.simulations(two_points(text), **options):
        word = "".join(symbols[stage["a", "b"]] for stage in simulation.stages)
        found.append(
            word if simulation.loop_to is None else f"{word[: simulation.loop_to]}({word[simulation.loop_to :]})"
        )
    assert len(found) == len(set(found))
    return set(found)


@cache
def laws(signature):
    """Returns the values of all the stages that obey the laws, and a function that gives those which may follow one."""
    candidates = (Stage(signature, values) for values in product(*(range(len(e.names)) for e in signature.entries)))
    stages = {stage.relations: stage for stage in candidates if not any(stage_faults(stage))}

    @cache
    def successors(before):
        return [after for after in stages if not any(jumps(stages[before], stages[after]))]

    return list(stages), successors


def is_about_one_stage(formula):
    return not any(
        isinstance(part, Unchanged | Fits | Step) or any(operator not in CONNECTIVES for operator in operators_in(part))
        for part in subformulas(formula)
    )


def brute_force(scenario, steps, loop=False, no_repeats=False):
    """Returns the simulations of so many steps, by putting every sequence of stages to the checker.

    To save time, a sequence is not even made if a single stage or step of it is at fault.
    """
    lawful, successors = laws(scenario.signature)
    stages = {values: Stage(scenario.signature, values) for values in lawful}
    only_motions = replace(scenario, constraints=(), recording=None)

    def satisfying(*sections):
        formulas = [c.formula for c in scenario.constraints if c.section in sections and is_about_one_stage(c.formula)]
        return [v for v, stage in stages.items() if all(holds(f, Simulation((stage,))) for f in formulas)]

    allowed = set(satisfying(Section.INVARIANTS))
    endings = allowed if loop else set(satisfying(Section.GOAL))

    @cache
    def following(before):
        moves = {after: Simulation((stages[before], stages[after])) for after in successors(before) if after in allowed}
        return [after for after, move in moves.items() if not any(faults_beyond_the_laws(only_motions, move))]

    paths = [(first,) for first in satisfying(Section.INITIAL, Section.INVARIANTS)]
    for _ in range(steps - 1 if loop else steps):
        paths = [(*path, after) for path in paths for after in following(path[-1])]
    candidates = (
        Simulation(tuple(stages[values] for values in path), loop_to)
        for path in paths
        if path[-1] in endings and (not no_repeats or len(set(path)) == len(path))
        for loop_to in ([n for n in range(steps) if path[n] in following(path[-1])] if loop else [None])
    )
    return [simulation for simulation in candidates if not any(faults_beyond_the_laws(scenario, simulation))]


def shortest(scenario, most, **options):
    """The shortest simulations, if they have at most so many steps."""
    return next(filter(None, (brute_force(scenario, steps, **options) for steps in range(most + 1))), [])


def keys(simulations):
    """Comparable, and sensitive to a simulation that is listed twice."""
    return sorted((tuple(stage.relations for stage in s.stages), s.loop_to) for s in simulations)


class World(NamedTuple):
    """The head of a scenario, and the most steps that brute force can afford in it."""

    name: str
    head: str
    most: int

    @property
    def smaller(self):
        """The same world for the quick tier, with fewer steps."""
        return self._replace(most=min(3, max(1, self.most - 1)))

    def dice(self, seed):
        head = yaml.safe_load(self.head)
        if any(self.head == plain.head for plain in PLAIN_WORLDS):
            return Dice(seed, head["calculi"], head["objects"])
        return (ActionDice if "tables" in head else WorldDice)(seed, head, qsim_asp.loads(self.head).signature)


PLAIN_WORLDS = [
    World("two points", "calculi: {Q: point}\nobjects: [a, b]", 5),
    World("three points", "calculi: {Q: point}\nobjects: [a, b, c]", 2),
    World("rcc8", "calculi: {Q: rcc8}\nobjects: [a, b]", 3),
    World("cardinal", "calculi: {Q: cardinal}\nobjects: [a, b]", 2),
    World("allen", "calculi: {Q: allen}\nobjects: [a, b]", 3),
    World("two arrays", "calculi: {Q: rcc5, Size: point}\nobjects: [a, b]", 1),
    World("ternary", "calculi: {LR: flipflop}\nobjects: [a, b, c]", 1),
]
# With variables, or objects that come and go.
RICH_WORLDS = [
    World("variables", "variables: {level: low < mid < high, open: boolean}", 3),
    World("a visitor", "calculus: point\nobjects: [a, b]\ntransient: [b]", 4),
    World("indexed", "objects: [a, b, c]\nvariables: {'lit[objects]': boolean}", 2),
    World("mixed", "calculus: point\nobjects: [a, b]\nvariables: {open: boolean}", 3),
    World("two visitors", "calculus: point\nobjects: [a, b, c]\ntransient: [b, c]", 2),
    World("objects as values", "objects: [a, b]\ntransient: [a]\nvariables: {'on[objects]': objects}", 3),
    World("part", "calculi: {Q: {calculus: intervals, objects: [a, c]}}\nobjects: [a, b, c]\ntransient: [c]", 2),
    World(
        "group",
        "calculus: point\nobjects: [a, b]\ntransient: [a, b]\ngroups: {G: [a]}\nvariables: {'size[G]': s < l}",
        2,
    ),
    World("ternary visitor", "calculi: {LR: flipflop}\nobjects: [a, b, c]\ntransient: [c]", 1),
]
# With arithmetic, tables, bounds and actions. ActionDice says what each must declare.
ACTION_HEAD = "parameters: {k: 2}\ndefine: {is_lit(i): 'lit[i]', price(i): 'cost[i] + n'}\n"
ACTION_WORLDS = [
    World(
        "numbers",
        ACTION_HEAD + "variables: {n: integer -1..1, 'lit[0..1]': boolean}\n"
        "tables: {'cost[0..1]': {0: 2}, 'link[0..1, 0..1]': [[0, 1], [1, 1]]}",
        2,
    ),
    World(
        "movers",
        ACTION_HEAD + "calculus: point\nobjects: [a, b]\ntransient: [b]\ngroups: {G: [b]}\n"
        "variables: {n: 0..1, 'lit[G]': boolean}\ntables: {'cost[G]': {b: 1}, 'link[G, G]': [[b, b]]}",
        2,
    ),
]
RICH_WORLDS += ACTION_WORLDS
WORLDS = PLAIN_WORLDS + RICH_WORLDS

METHODS = ["textbook", "features"]
ENGINES = [
    {"method": method, "branching": branching, "translation": translation, "prune": prune}
    for translation, prune in product(["unfold", "array"], [True, False])
    for method, branching in [("textbook", "tractable"), ("textbook", "solver"), ("features", "tractable")]
]
SECTIONS = ["initial", "invariants", "transitions", "trajectory", "goal"]


def leaving_out(section, document):
    return {key: value for key, value in document.items() if key != section}


def random_world(world, seed):
    """A scenario, the most steps to try, and the dice for anything else."""
    dice = world.dice(seed)
    return scenario_of(dice.document()), world.most, dice


def solvable_world(world, seed):
    """The first scenario drawn from this seed that has simulations of the greatest length, and those."""
    scenario, most, dice = random_world(world, seed)
    while not (expected := brute_force(scenario, min(most, 3))):
        scenario = scenario_of(dice.document())
    return scenario, min(most, 3), dice, expected


def some_projection(scenario, dice):
    entry = dice.random.choice(scenario.signature.entries)
    return [",".join(entry.objects[:2]) if entry.objects and entry.objects[0] in scenario.objects else str(entry)]


def error_of(text):
    with pytest.raises(ScenarioError) as caught:
        qsim_asp.loads(text)
    return caught.value


PASSING = "initial: Q[a, b] = less\ngoal: Q[a, b] = greater"


COUNTERS = ["graph", "listing", "counter"]


def only(monkeypatch, *rows):
    """Lets just these rows of the plan run. Otherwise the loop would answer every small scenario."""
    monkeypatch.setenv(plan.CHOICE, ",".join(rows))


def count_only_by(way, monkeypatch):
    """The loop finds the length, and one row counts."""
    if way == "counter":
        pytest.importorskip("pyganak")
    only(monkeypatch, "loop", way)
