"""Small scenarios, written out or drawn at random, and their simulations by brute force."""

import os
from functools import cache
from itertools import product
from math import ceil

import pytest
import yaml
from dice import Dice, WorldDice

import qsim_asp
from qsim_asp import ScenarioError, Simulation, Stage
from qsim_asp.semantics.checker import jumps, stage_faults

LESS, EQUAL, GREATER = (f"Q[a, b] = {relation}" for relation in ("less", "equal", "greater"))


def seeds(count):
    """An everyday run takes a third. QSIM_ASP_TEST_FACTOR=20 runs the property tests at length."""
    return range(ceil(count * float(os.environ.get("QSIM_ASP_TEST_FACTOR", 1 / 3))))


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
def successors(signature):
    """Every stage, with the stages that may follow it."""
    candidates = product(*(range(len(entry.names)) for entry in signature.entries))
    stages = [stage for relations in candidates if not any(stage_faults(stage := Stage(signature, relations)))]
    return {a.relations: [b.relations for b in stages if not any(jumps(a, b))] for a in stages}


def brute_force(scenario, steps, loop=False, no_repeats=False):
    following = successors(scenario.signature)
    paths = [(first,) for first in following]
    for _ in range(steps - loop):
        paths = [(*path, after) for path in paths for after in following[path[-1]]]
    candidates = (
        Simulation(tuple(Stage(scenario.signature, relations) for relations in path), loop_to)
        for path in paths
        if not no_repeats or len(set(path)) == len(path)
        for loop_to in (range(steps) if loop else [None])
    )
    return [simulation for simulation in candidates if qsim_asp.check(scenario, simulation) is None]


def shortest(scenario, most, **options):
    """The shortest simulations, if they have at most so many steps."""
    return next(filter(None, (brute_force(scenario, steps, **options) for steps in range(most + 1))), [])


def keys(simulations):
    """Comparable, and sensitive to a simulation that is listed twice."""
    return sorted((tuple(stage.relations for stage in s.stages), s.loop_to) for s in simulations)


# Calculi, objects, and the most steps that brute force can afford.
WORLDS = [
    ({"Q": "point"}, "ab", 5),
    ({"Q": "point"}, "abc", 2),
    ({"Q": "rcc8"}, "ab", 3),
    ({"Q": "point"}, "ab", 5),
    ({"Q": "cardinal"}, "ab", 2),
    ({"Q": "allen"}, "ab", 3),
    ({"Q": "rcc5", "Size": "point"}, "ab", 1),
    ({"LR": "flipflop"}, "abc", 1),
]


# The same, with variables and presence.
RICH_WORLDS = [
    ("variables: {level: low < mid < high, open: boolean}", 3),
    ("calculus: point\nobjects: [a, b]\ntransient: [b]", 4),
    ("objects: [a, b, c]\nvariables: {'lit[objects]': boolean}", 2),
    ("calculus: point\nobjects: [a, b]\nvariables: {open: boolean}", 3),
    ("calculus: point\nobjects: [a, b, c]\ntransient: [b, c]", 2),
    ("objects: [a, b]\ntransient: [a]\nvariables: {'on[objects]': objects}", 3),
    ("calculi: {Q: {calculus: intervals, objects: [a, c]}}\nobjects: [a, b, c]\ntransient: [c]", 2),
    ("calculus: point\nobjects: [a, b]\ntransient: [a, b]\ngroups: {G: [a]}\nvariables: {'size[G]': s < l}", 2),
    ("calculi: {LR: flipflop}\nobjects: [a, b, c]\ntransient: [c]", 1),
]


def rich_dice(seed):
    """The dice of one of the RICH_WORLDS, and its most steps."""
    text, most = RICH_WORLDS[seed % len(RICH_WORLDS)]
    return WorldDice(seed, yaml.safe_load(text), qsim_asp.loads(text).signature), most


def random_world(seed):
    """A scenario, the most steps to try, and the dice for anything else."""
    if seed % (len(WORLDS) + len(RICH_WORLDS)) < len(WORLDS):
        calculi, objects, most = WORLDS[seed % (len(WORLDS) + len(RICH_WORLDS))]
        dice = Dice(seed, calculi, objects)
    else:
        dice, most = rich_dice(seed)
    return scenario_of(dice.document()), most, dice


ENGINES = [
    {"translation": translation, "branching": branching, "prune": prune}
    for translation, branching, prune in product(["unfold", "array"], ["tractable", "solver"], [True, False])
]


def solvable_world(seed):
    """The first scenario drawn from this seed that has simulations of the greatest length, and those."""
    scenario, most, dice = random_world(seed)
    while not (expected := brute_force(scenario, min(most, 3))):
        scenario = scenario_of(dice.document())
    return scenario, min(most, 3), dice, expected


def some_projection(scenario, dice):
    entry = dice.random.choice(scenario.signature.entries)
    return [",".join(entry.objects[:2]) or entry.owner.name]


def error_of(text):
    with pytest.raises(ScenarioError) as caught:
        qsim_asp.loads(text)
    return caught.value


PASSING = "initial: Q[a, b] = less\ngoal: Q[a, b] = greater"
