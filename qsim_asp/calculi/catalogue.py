"""Finds a calculus by its name or path."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..sources.errors import Place, ScenarioError, report, suggest
from ..sources.text import from_file, is_file
from . import features, laws, reader, tractable
from .calculus import Calculus, Relation, fold, mask_of, members

BUILT_IN = ("rcc8", "cardinal", "allen", "intervals", "point", "rcc5", "flipflop")
DATA = Path(__file__).parent / "data"
_OTHER_NAMES = {"cd": "cardinal"}
_YIELD_TO_FILES = ("intervals",)  # A scenario of format 1 may name a file of its own so.


@cache
def built_in(name: str) -> Calculus:
    if name == "intervals":
        description = "Intervals as in allen, whose two ends may move at once"
        return replace(with_both_endpoints(built_in("allen")), name=name, description=description)
    calculus = reader.read(from_file(DATA / f"{name}.yaml"))
    return replace(calculus, tractable=tractable.subclass(calculus), features=features.features(calculus))


def find(reference: str, folder: Path = Path(), place: Place | None = None) -> tuple[Calculus, list[str]]:
    """A built-in calculus, or the one in a file relative to the folder; and what its user should be warned of."""
    name = _OTHER_NAMES.get(fold(reference), fold(reference))
    path = folder / reference
    if name in BUILT_IN and not (name in _YIELD_TO_FILES and is_file(path)):
        return built_in(name), _doubts(built_in(name), place)
    if not is_file(path) and not path.suffix and len(Path(reference).parts) < 2:
        raise ScenarioError(f"unknown calculus '{reference}'", place, suggest(reference, BUILT_IN, "built-in calculi"))
    source = from_file(path, mentioned=place)
    calculus = _recognised(reader.read_spec(source) if path.suffix.lower() == ".spec" else reader.read(source))
    _require_stages(calculus, Place(source.name))
    hint = "every order of the objects is checked, so the answers are right but come more slowly"
    breaches = [
        report("warning", f"{calculus.name} breaks {b}", Place(source.name), hint) for b in laws.breaches(calculus)
    ]
    return calculus, [*source.warnings, *breaches, *_slips(calculus, Place(source.name)), *_doubts(calculus, place)]


def _require_stages(calculus: Calculus, place: Place) -> None:
    if calculus.arity == 3 and (breaches := laws.breaches(calculus)):
        raise ScenarioError(f"{calculus.name} breaks {breaches[0]}", place, "a ternary calculus must obey every law")
    same = calculus.identity
    if calculus.converse[same] != same or not calculus.composition[same][same] >> same & 1:
        hint = "the identity must be its own converse, and lie in its composition with itself"
        raise ScenarioError(f"no object can stand in the relation '{calculus.relations[same]}' to itself", place, hint)


def _slips(calculus: Calculus, place: Place) -> Iterator[str]:
    if lopsided := next(laws.lopsided_ranks(calculus), None):
        first, second = (calculus.relations[relation] for relation in lopsided)
        message = f"'{first}' is '{second}' with its objects in another order, but the two differ in rank"
        hint = "under 'changes: continuous' the answer depends on the order of 'objects'; give both the same rank"
        yield report("warning", message, place, hint)
    twin = built_in_twin(calculus) if calculus.arity == 3 and not calculus.forbidden else None
    if twin and twin[0].forbidden:
        message = f"this is the table of {twin[0].name}, which alone admits stages that no four points have"
        hint = f"add the key 'forbidden' of 'qsim-asp calculus {twin[0].name} --format yaml'"
        yield report("warning", message, place, hint)


def _doubts(calculus: Calculus, place: Place | None) -> list[str]:
    if calculus.realisable:
        return []
    message = f"a stage that agrees with the table of {calculus.name} is not known to be realisable"
    return [report("note", message, place and replace(place, text=""))]


def built_in_twin(calculus: Calculus) -> tuple[Calculus, list[Relation]] | None:
    """The built-in calculus that has this table, under any of its spellings; and its relation for each of ours."""
    for known in map(built_in, BUILT_IN):
        if (same := _translation(calculus, known)) is not None:
            return known, same
    return None


def _translation(calculus: Calculus, known: Calculus) -> list[Relation] | None:
    """The known calculus's relation for each of ours, if the two have one table."""
    size = len(calculus.relations)
    same = [r for name in calculus.relations if (r := known.find(name)) is not None]
    if (known.arity, len(known.relations), len(set(same))) != (calculus.arity, size, size):
        return None
    translated = {(same[r], same[s], same[u]) for r, s, u in laws.triples(calculus)}
    return same if translated == set(laws.triples(known)) else None


def _recognised(calculus: Calculus) -> Calculus:
    """A file that holds a built-in table inherits what is known about that table."""
    if (twin := built_in_twin(calculus)) is None or laws.breaches(calculus):
        return calculus
    known, same = twin
    subclass, sets = (
        frozenset(mask_of(map(same.index, members(mask))) for mask in masks)
        for masks in (known.tractable, known.features)
    )
    realisable = calculus.realisable or known.realisable
    return replace(calculus, tractable=calculus.tractable or subclass, features=sets, realisable=realisable)


def with_both_endpoints(calculus: Calculus) -> Calculus:
    """An interval calculus in which both ends can leave `equals` at once. Any other calculus stays as it is."""
    allen = built_in("allen")
    same = _translation(calculus, allen)
    if same is None or calculus.neighbours is None:
        return calculus
    names = [allen.relations[relation] for relation in same]
    shifted = [names.index(name) for name in ("overlaps", "overlappedby", "during", "contains")]
    neighbours = list(calculus.neighbours)
    neighbours[calculus.identity] |= mask_of(shifted)
    for relation in shifted:
        neighbours[relation] |= 1 << calculus.identity
    return replace(calculus, neighbours=tuple(neighbours))
