"""Derives the built-in calculi from geometry, and writes them to qsim_asp/calculi/data/.

Converse and composition record what every combination of some small shapes shows.
Names, neighbours and ranks are stated here.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product
from typing import Any

from qsim_asp.calculi import geometry
from qsim_asp.calculi.calculus import Calculus, mask_of
from qsim_asp.calculi.catalogue import DATA
from qsim_asp.calculi.writer import to_yaml

Disc = tuple[int, int, int]  # x, y, radius

DISCS = list(product(range(5), range(5), range(1, 6)))


def rcc8(a: Disc, b: Disc) -> str:
    squared_distance = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2
    gap = geometry.sign(squared_distance - (a[2] + b[2]) ** 2)
    protrusion = geometry.sign(squared_distance - (a[2] - b[2]) ** 2)
    if gap >= 0:
        return "disjoint" if gap else "meet"
    if protrusion > 0:
        return "overlap"
    return {
        (-1, -1): "inside", (-1, 0): "coveredby", (0, 0): "equal", (1, 0): "covers", (1, -1): "contains"
    }[geometry.sign(a[2] - b[2]), protrusion]  # fmt: skip


def rcc5(a: Disc, b: Disc) -> str:
    return geometry.without_boundaries(rcc8(a, b))


@dataclass(frozen=True)
class Recipe:
    description: str
    relations: str  # Each with its other spellings: "name/other/other".
    paths: list[str]  # Relations that follow one another along a path are neighbours.
    ranks: list[str]  # The relations of rank 1, then those of rank 2, and so on.
    relate: Callable[..., str]
    shapes: Sequence[Any]
    origins: Sequence[tuple[Any, ...]] = field(default=((),))  # A ternary relation is seen from a first shape.
    is_of_motion: bool = False  # Then nothing is identical to itself, and more than three points may not be realisable.


RECIPES = {
    "rcc8": Recipe(
        "Regions: apart, touching, overlapping, or one within the other",
        "disjoint/DC meet/EC overlap/PO equal/EQ coveredby/TPP inside/NTPP covers/TPPi contains/NTPPi",
        [
            "disjoint meet overlap equal",
            "overlap coveredby inside equal coveredby",
            "overlap covers contains equal covers",
        ],
        ["meet coveredby covers", "equal"],
        rcc8,
        DISCS,
    ),
    "cardinal": Recipe(
        "Points on a map, by compass direction. Q[a, b] = N: a is due north of b",
        "N/north NE/northeast E/east SE/southeast S/south SW/southwest W/west NW/northwest EQ/equal/samepoint",
        ["N NE E SE S SW W NW N", "N EQ S", "E EQ W", "NE EQ SW", "NW EQ SE"],
        ["N E S W", "EQ"],
        geometry.cardinal,
        list(product(range(3), repeat=2)),
    ),
    "allen": Recipe(
        "Intervals on a line, by the order of their endpoints",
        "before/b/< meets/m overlaps/o starts/s during/d finishes/f equals/eq/= "
        "after/bi/> metby/mi overlappedby/oi startedby/si contains/di finishedby/fi",
        [
            "before meets overlaps starts during finishes overlappedby metby after",
            "overlaps finishedby contains startedby overlappedby",
            "starts equals startedby",
            "finishes equals finishedby",
        ],
        ["meets starts finishes metby startedby finishedby", "equals"],
        geometry.allen,
        list(combinations(range(6), 2)),
    ),
    "point": Recipe(
        "Points on a line, or any quantity such as size",
        "less/< equal/= greater/>",
        ["less equal greater"],
        ["", "equal"],
        geometry.point,
        range(3),
    ),
    "rcc5": Recipe(
        "Regions, without regard to their boundaries",
        "disjoint/DR/DC overlap/PO equal/EQ/= inside/PP contains/PPi/PPC",
        ["disjoint overlap inside equal contains overlap equal"],
        ["disjoint inside contains", "equal"],
        rcc5,
        DISCS,
    ),
    "flipflop": Recipe(
        "Three points in the plane. Q[a, b, c] = left: seen from a towards b, c lies to the left",
        "left/l right/r back/b start/s between/i end/e front/f double/dou triple/tri",
        # Two relations are neighbours when a scene of one is a limit of scenes of the other.
        [
            *(f"left {limit} right" for limit in ("back", "start", "between", "end", "front", "double", "triple")),
            *(f"triple {other}" for other in ("back", "start", "between", "end", "front", "double")),
            "double back start between end front double",
        ],
        ["back between front", "start end double", "triple"],
        geometry.flipflop,
        list(product(range(-3, 4), repeat=2)),
        origins=[((0, 0),)],
    ),
    "qtc": Recipe(
        "Two points in the plane: each moves towards the other (-), away from it (+), or neither (0)",
        "converge/-- approaches/-0/-O chases/-+ approachedby/0-/O- steady/00/OO leftby/0+/O+ "
        "flees/+- leaves/+0/+O diverge/++",
        # In one step, signs either go to zero or leave it.
        [
            "converge approaches chases leftby diverge leaves flees approachedby converge",
            *(
                "converge steady diverge",
                "approaches steady leaves",
                "chases steady flees",
                "approachedby steady leftby",
            ),
        ],
        ["approaches approachedby leftby leaves", "steady"],
        geometry.qtc,
        [
            (*place, *velocity)
            for place in ((0, 0), (1, 0), (0, 1))
            for velocity in product((-2, -1, 0, 1, 2), repeat=2)
        ],
        is_of_motion=True,
    ),
}


def derive(name: str) -> Calculus:
    recipe = RECIPES[name]
    words = [entry.split("/") for entry in recipe.relations.split()]
    index = {spellings[0]: r for r, spellings in enumerate(words)}
    relations = range(len(index))
    ternary = recipe.origins[0] != ()

    def reordered(*order: int) -> tuple[int, ...]:
        scenes = [(*origin, *pair) for origin in recipe.origins for pair in product(recipe.shapes, repeat=2)]
        seen = {(index[recipe.relate(*scene)], index[recipe.relate(*(scene[i] for i in order))]) for scene in scenes}
        assert len(seen) == len(index), "a relation must determine the relation of the reordered shapes"
        return tuple(after for _, after in sorted(seen))

    composition = [[0 for _ in relations] for _ in relations]
    for origin in recipe.origins:
        between = [[index[recipe.relate(*origin, a, b)] for b in recipe.shapes] for a in recipe.shapes]
        for from_a in between:
            for r, from_b in zip(from_a, between, strict=True):
                for s, u in set(zip(from_b, from_a, strict=True)):
                    composition[r][s] |= 1 << u

    edges = {(index[a], index[b]) for path in recipe.paths for a, b in pairwise(path.split())}
    rank = {relation: rank for rank, group in enumerate(recipe.ranks, 1) for relation in group.split()}
    return Calculus(
        name=name,
        description=recipe.description,
        relations=tuple(index),
        spellings=tuple(tuple(spellings[1:]) for spellings in words),
        identity=None if recipe.is_of_motion else index[recipe.relate(*[recipe.shapes[0]] * (3 if ternary else 2))],
        converse=reordered(1, 0, 2) if ternary else reordered(1, 0),
        composition=tuple(map(tuple, composition)),
        neighbours=tuple(mask_of(s for s in relations if r == s or edges & {(r, s), (s, r)}) for r in relations),
        ranks=tuple(rank.get(relation, 0) for relation in index),
        # Agreement among every four points does not capture theorems about more of them, such as that of Pappus.
        realisable=not (ternary or recipe.is_of_motion),
        rotation=reordered(1, 2, 0) if ternary else (),
        repetition=reordered(0, 0, 1) if ternary else (),
        # No point lies outside all three edges of a triangle. The table cannot say so: each cell reads three triples.
        forbidden=(tuple(index[word] for word in ("left", "right", "left", "right")),) if ternary else (),
    )


def file_text(name: str) -> str:
    return "# Derived from geometry by scripts/derive_calculi.py.\n" + to_yaml(derive(name))


if __name__ == "__main__":
    for name in RECIPES:
        (DATA / f"{name}.yaml").write_text(file_text(name), encoding="utf-8")
