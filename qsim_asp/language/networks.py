"""Reads static constraint networks in the format of the GQR reasoner."""

import re
from dataclasses import dataclass

from ..calculi.calculus import Calculus
from ..calculi.gqr import significant_lines
from ..sources.errors import Mistakes, Place, ScenarioError, suggest
from ..sources.limits import OBJECTS
from ..sources.text import Source
from .entries import Array
from .formulas import Related
from .scenario import Constraint, Scenario, Section
from .signature import Signature

_HEADER = re.compile(r"\s*([0-9]{1,9})\s*(?:#(.*))?")
_EDGE = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s*\(([^()]*)\)\s*(?:#.*)?")


@dataclass
class _Draft:
    """A network whose edges are still being read."""

    name: str
    array: Array
    place: Place
    edges: list[Constraint]


def read_networks(source: Source, calculus: Calculus) -> list[Scenario]:
    """Each network is a scenario with the objects 0, 1, ..., whose edges are its invariants."""
    if calculus.arity != 2:
        raise ScenarioError(f"a network has binary relations, and {calculus.name} is ternary", Place(source.name))
    drafts: list[_Draft] = []
    inside = False
    mistakes = Mistakes()
    for number, line in significant_lines(source):
        if line.lstrip().startswith("."):
            inside = False
        elif inside:
            with mistakes.noted():
                drafts[-1].edges.append(_edge(source, number, drafts[-1].array))
        else:
            drafts.append(_header(source, number, calculus, str(len(drafts) + 1)))
            inside = True
    mistakes.raise_any()
    if not drafts:
        raise ScenarioError("the file holds no network", Place(source.name))
    return [
        Scenario(d.name, Signature(d.array.objects, (d.array,)), d.place, constraints=tuple(d.edges)) for d in drafts
    ]


def _header(source: Source, number: int, calculus: Calculus, default_name: str) -> _Draft:
    place = source.place(number, 0, len(source.lines[number]))
    match = _HEADER.fullmatch(source.lines[number])
    if not match:
        raise ScenarioError("expected the head of a network", place, "write the highest index, as in '9 # a name'")
    if int(match[1]) + 1 > OBJECTS.value:
        raise OBJECTS.exceeded("this network", place)
    array = Array("Q", calculus, tuple(map(str, range(int(match[1]) + 1))))
    return _Draft((match[2] or "").strip() or default_name, array, place, [])


def _edge(source: Source, number: int, array: Array) -> Constraint:
    line, calculus, size = source.lines[number], array.calculus, len(array.objects)
    place = source.place(number, 0, len(line))
    match = _EDGE.fullmatch(line)
    if not match:
        hint = "a line with '.' must end the network above" if _HEADER.fullmatch(line) else None
        raise ScenarioError("expected an edge such as '0 1 ( r s )'", place, hint)
    for group in (1, 2):
        if int(match[group]) >= size:
            at = source.place(number, match.start(group), len(match[group]))
            raise ScenarioError(
                f"there is no object {match[group]}", at, f"the head allows the indices 0 to {size - 1}"
            )
    relations = 0
    for word in re.finditer(r"[^\s,]+", match[3]):
        if (relation := calculus.find(word[0])) is None:
            at = source.place(number, match.start(3) + word.start(), len(word[0]))
            hint = suggest(
                word[0], [*calculus.relations, *(s for others in calculus.spellings for s in others)], "relations"
            )
            raise ScenarioError(f"{calculus.name} has no relation '{word[0]}'", at, hint)
        relations |= 1 << relation
    formula = Related(array, (str(int(match[1])), str(int(match[2]))), relations)
    return Constraint(Section.INVARIANTS, line.strip(), formula, place)
