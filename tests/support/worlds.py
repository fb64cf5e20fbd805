"""Small scenarios, written out or drawn at random, and their simulations by brute force."""

import os
import random
from functools import cache
from itertools import product

import pytest
import yaml

import qsim_asp
from qsim_asp import ScenarioError, Simulation, Stage
from qsim_asp.calculi.catalogue import find
from qsim_asp.semantics.checker import jumps, stage_faults

LESS, EQUAL, GREATER = (f"Q[a, b] = {relation}" for relation in ("less", "equal", "greater"))
UNARY = ["not", "next", "weak_next", "eventually", "always", "previous", "weak_previous", "once", "historically"]
BINARY = ["and", "or", "->", "<->", "until", "since"]


def seeds(count):
    """QSIM_ASP_TEST_FACTOR=20 runs the property tests at length."""
    return range(count * int(os.environ.get("QSIM_ASP_TEST_FACTOR", "1")))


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
    candidates = product(*(range(len(entry.array.calculus.relations)) for entry in signature.entries))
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


class Dice:
    def __init__(self, seed, calculi, objects):
        self.random, self.calculi, self.objects = random.Random(seed), calculi, list(objects)

    def atom(self, terms=()):
        array, reference = self.random.choice(list(self.calculi.items()))
        calculus, names = find(reference)[0], [*self.objects, *terms]
        if self.random.random() < 0.06:
            chosen = self.random.choices(names, k=calculus.arity)
        else:
            chosen = self.random.sample(names, calculus.arity)
        size = self.random.randint(1, max(1, len(calculus.relations) * 2 // 3))
        test = self.random.choice(["in", "in", "not in"])
        return f"{array}[{', '.join(chosen)}] {test} {{{', '.join(self.random.sample(calculus.relations, size))}}}"

    def impossible_triple(self):
        calculus, (a, b, c) = find(self.calculi["Q"])[0], self.random.sample(self.objects, 3)
        r, s = self.random.choices(range(len(calculus.relations)), k=2)
        others = ", ".join(calculus.names(calculus.composition[r][s]))
        given = f"Q[{a}, {b}] = {calculus.relations[r]} and Q[{b}, {c}] = {calculus.relations[s]}"
        return f"{given} and Q[{a}, {c}] not in {{{others}}}"

    def formula(self, depth, terms=()):
        roll, below = self.random.random(), lambda: self.formula(depth - 1, terms)
        if depth == 0 or roll < 0.1:
            return self.random.choice(["true", "false"]) if self.random.random() < 0.04 else self.atom(terms)
        if roll < 0.55:
            return f"{self.random.choice(UNARY)} ({below()})"
        if roll < 0.92:
            return f"({below()}) {self.random.choice(BINARY)} ({below()})"
        if roll < 0.96:
            return f"if {below()} then ({below()}) else ({below()})"
        variable = f"x{len(terms)}"
        quantifier = self.random.choice(["forall", "exists"])
        return f"{quantifier} {variable} in objects. {self.formula(depth - 1, (*terms, variable))}"

    def document(self, depth=3):
        roll = self.random.random
        start, lasting = self.atom(), self.formula(1)
        sections = {
            "initial": [start, *[lasting] * (roll() < 0.15)] if roll() < 0.85 else [self.formula(depth)],
            "invariants": [self.formula(depth - 1)] * (roll() < 0.25),
            "transitions": [self.formula(depth - 1)] * (roll() < 0.3)
            + [f"({lasting}) -> next always ({lasting})"] * (roll() < 0.15),
            "trajectory": [self.formula(depth)] * (roll() < 0.6)
            + [f"eventually ({self.atom()} and eventually ({self.formula(1)}))"] * (roll() < 0.4),
            "goal": [self.formula(depth - 1)] * (roll() < 0.4) + [f"not {start}"] * (roll() < 0.6),
            "fixed": self.objects[:2] * (len(self.objects) > 2 and roll() < 0.15),
            "changes": self.random.choice(["any"] * 4 + ["one", "continuous"]),
        }
        return {"calculi": self.calculi, "objects": self.objects, **sections}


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


def random_world(seed):
    """A scenario, the most steps to try, and the dice for anything else."""
    calculi, objects, most = WORLDS[seed % len(WORLDS)]
    dice = Dice(seed, calculi, objects)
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


def error_of(text):
    with pytest.raises(ScenarioError) as caught:
        qsim_asp.loads(text)
    return caught.value


PASSING = "initial: Q[a, b] = less\ngoal: Q[a, b] = greater"
