"""Scenario families that grow with a size, for benchmarks. Prints YAML.

families.py movers ROOMS PIECES    pieces rotate through rooms along one corridor
families.py regatta BUOYS SHIPS    ships slalom through a field of buoys
families.py crowd REGIONS SEED     every region moves, from one full scene to another
families.py agenda EVENTS SEED     the same for intervals

These have no simulation, and too many states to visit:
families.py jam PETS 0             two pieces cannot swap two rooms, while pets roam
families.py junction CARS FLAW     two cars never cross at once; with FLAW 1 they do, in 2 steps
families.py convoy CARS ZONES      no car passes the one ahead, so the last never leads
"""

import itertools
import random
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import yaml
from derive_calculi import rcc8

from qsim_asp.calculi import geometry

Document = dict[str, Any]
Shape = TypeVar("Shape")


def movers(rooms: int, pieces: int) -> Document:
    room = [f"room{i}" for i in range(rooms)]
    piece = [f"piece{i}" for i in range(pieces)]
    two = "forall s in spaces. forall o, p in furniture. o != p -> "
    one = "forall s in spaces. forall o in furniture. "
    return {
        "calculus": "rcc8",
        "objects": ["corridor", *room, *piece],
        "groups": {"rooms": room, "spaces": ["corridor", *room], "furniture": piece},
        "initial": [f"Q[{p}, {r}] = inside" for p, r in zip(piece, room, strict=False)],
        "invariants": [
            "forall r, s in rooms. r != s -> Q[r, s] = disjoint",
            "forall r in rooms. Q[corridor, r] = meet",
            "forall o, p in furniture. o != p -> Q[o, p] = disjoint",
            one + "Q[o, s] != equal",
            two + "not (Q[o, s] in {inside, coveredby} and Q[p, s] in {inside, coveredby})",
            two + "not (Q[s, o] in {overlap, meet} and Q[s, p] in {overlap, meet})",
            one + "Q[s, o] = overlap -> exists t in spaces. Q[t, o] = overlap and Q[s, t] = meet",
            one + "Q[s, o] = overlap -> forall t in spaces. Q[t, o] != meet",
            one + "Q[s, o] = meet -> forall t in spaces. t != s -> Q[t, o] != meet",
        ],
        "goal": [f"Q[{p}, {room[(i + 1) % pieces]}] = inside" for i, p in enumerate(piece)],
    }


def regatta(buoys: int, ships: int) -> Document:
    buoy = [f"buoy{i}" for i in range(buoys)]
    ship = [f"ship{i}" for i in range(ships)]
    north = random.Random(buoys).sample(range(buoys), buoys)

    def course(name: str, order: Sequence[int]) -> str:
        text = ""
        for i in reversed(order):
            text = f"eventually (Q[{name}, {buoy[i]}] = {'NS'[i % 2]}{' and ' + text if text else ''})"
        return text

    return {
        "calculus": "cardinal",
        "objects": buoy + ship,
        "groups": {"buoys": buoy},
        "initial": [f"forall b in buoys. Q[{s}, b] = {'SW' if k % 2 == 0 else 'NE'}" for k, s in enumerate(ship)],
        "invariants": ["forall a, b in objects. a != b -> Q[a, b] != EQ"]
        + [
            f"Q[{buoy[i]}, {buoy[j]}] = {'NW' if north[i] > north[j] else 'SW'}"
            for i, j in itertools.combinations(range(buoys), 2)
        ],
        "trajectory": [course(s, range(buoys)[:: 1 if k % 2 == 0 else -1]) for k, s in enumerate(ship)],
    }


def two_scenes(
    calculus: str, count: int, draw: Callable[[], Shape], relation: Callable[[Shape, Shape], str]
) -> Document:
    names = [f"o{i}" for i in range(count)]

    def scene() -> list[str]:
        shapes = {name: draw() for name in names}
        return [f"Q[{a}, {b}] = {relation(shapes[a], shapes[b])}" for a, b in itertools.combinations(names, 2)]

    return {"calculus": calculus, "objects": names, "initial": scene(), "goal": scene()}


def crowd(regions: int, seed: int) -> Document:
    pick = random.Random(seed).randint
    return two_scenes("rcc8", regions, lambda: (pick(0, 20), pick(0, 20), pick(1, 9)), rcc8)


def agenda(events: int, seed: int) -> Document:
    pick = random.Random(seed).sample

    def interval() -> geometry.Interval:
        start, end = sorted(pick(range(3 * events), 2))
        return start, end

    return two_scenes("allen", events, interval, geometry.allen)


def jam(pets: int, _: int) -> Document:
    scenario, pet = movers(2, 2), [f"pet{i}" for i in range(pets)]
    scenario["objects"] += pet
    scenario["initial"] += [f"Q[{p}, corridor] = inside" for p in pet]
    scenario["invariants"] += [f"forall o in furniture. Q[{p}, o] in {{disjoint, meet}}" for p in pet]
    return scenario


def junction(cars: int, flaw: int) -> Document:
    car = [f"car{i}" for i in range(cars)]

    def gives_way(i: int) -> str:
        first = car[: i - 1] if flaw and i == cars - 1 else car[:i]
        busy = " or ".join(["(exists d in cars. crossing(d))", *(f"Q[{d}, line] = equal" for d in first)])
        return f"Q[{car[i]}, line] = equal and ({busy}) -> next Q[{car[i]}, line] != greater"

    return {
        "calculus": "point",
        "objects": ["line", "exit", *car],
        "groups": {"cars": car},
        "define": {"crossing(c)": "Q[c, line] = greater and Q[c, exit] != greater"},
        "initial": ["forall c in cars. Q[c, line] = less"],
        "invariants": ["Q[line, exit] = less"],
        "transitions": [
            "forall c in cars. Q[c, exit] = greater -> next Q[c, exit] = greater",
            *map(gives_way, range(cars)),
        ],
        "goal": ["exists c, d in cars. c != d and crossing(c) and crossing(d)"],
    }


def convoy(cars: int, zones: int) -> Document:
    car, zone = [f"car{i}" for i in range(cars)], [f"zone{i}" for i in range(zones)]
    return {
        "calculus": "allen",
        "objects": car + zone,
        "initial": [f"Q[{a}, {b}] = before" for a, b in itertools.pairwise(car + zone)],
        "invariants": [f"Q[{a}, {b}] = before" for a, b in itertools.pairwise(zone)],
        "transitions": [f"Q[{a}, {b}] = meets -> next Q[{a}, {b}] != overlaps" for a, b in itertools.pairwise(car)],
        "goal": [f"Q[{car[0]}, {car[-1]}] = after"],
    }


FAMILIES = {family.__name__: family for family in (movers, regatta, crowd, agenda, jam, junction, convoy)}

if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in FAMILIES:
        sys.exit(__doc__)
    scenario = FAMILIES[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]))
    print(yaml.safe_dump({"name": " ".join(sys.argv[1:]), **scenario}, sort_keys=False, width=1000), end="")
