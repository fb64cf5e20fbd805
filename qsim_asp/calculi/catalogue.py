"""Finds a calculus by its name or path."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from ..diagnostics.errors import Place, ScenarioError, report, suggest
from ..diagnostics.limits import CALCULUS_SIZE, DEPTH
from ..files.text import from_file, is_file
from ..files.yaml_nodes import Scalar
from . import features, laws, reader, tractable
from .calculus import Calculus, Relation, RelationSet, fold, mask_of, members

BUILT_IN = ("rcc8", "cardinal", "allen", "intervals", "point", "rcc5", "flipflop", "qtc")
DATA = Path(__file__).parent / "data"
_OTHER_NAMES = {"cd": "cardinal"}
# A file of one of these names wins, since older scenarios used them for their own files before they were built in.
_YIELD_TO_FILES = ("intervals", "qtc")
_UNREADABLE = {
    ".combination": (
        "GQR's product of several calculi",
        "give each an array of its own, as in 'calculi: {Q: rcc5, Size: point}'",
    ),
    ".xml": (
        "a calculus in XML, as for the toolkit QAT",
        "the formats that are read are YAML, GQR's .spec and SparQ's .lisp",
    ),
}


@cache
def built_in(name: str) -> Calculus:
    """Returns the built-in calculus of this name, with its tractable subclass and its features."""
    if name == "intervals":
        description = "Intervals as in allen, whose two ends may move at once"
        return replace(with_both_endpoints(built_in("allen")), name=name, description=description)
    calculus = reader.read(from_file(DATA / f"{name}.yaml"))
    return replace(calculus, tractable=tractable.subclass(calculus), features=features.features(calculus))


def find(reference: str, folder: Path | None = Path(), place: Place | None = None) -> tuple[Calculus, list[str]]:
    """Returns a built-in calculus, or the one in a file relative to the folder, with the warnings about it.

    Without a folder, only the built-in calculi are found, and the file system is not consulted.
    """
    if name := _built_in_name(reference, folder):
        return built_in(name), _realisability_notes(built_in(name), place)
    if folder is None:
        message = f"'{reference}' is no built-in calculus, and a submission may not name files"
        raise ScenarioError(message, place, suggest(reference, BUILT_IN, "built-in calculi"))
    path = folder / reference
    if not is_file(path) and not path.suffix and len(Path(reference).parts) < 2:
        raise ScenarioError(f"unknown calculus '{reference}'", place, suggest(reference, BUILT_IN, "built-in calculi"))
    from . import lint  # Most runs use a built-in calculus.

    warnings: list[str] = []
    calculus, there = _recognised(_from_file(path, place, warnings, ())), Place(str(path))
    lint.require_stages(calculus, there)
    return calculus, [
        *warnings,
        *lint.warnings_about(calculus, there),
        *_missing_quartets(calculus, there),
        *_realisability_notes(calculus, place),
    ]


def _built_in_name(reference: str, folder: Path | None) -> str | None:
    """Returns the name of the built-in calculus that the reference means, or None if it means a file."""
    name = _OTHER_NAMES.get(fold(reference), fold(reference))
    is_shadowed = name in _YIELD_TO_FILES and folder is not None and is_file(folder / reference)
    return name if name in BUILT_IN and not is_shadowed else None


def _from_file(path: Path, mentioned: Place | None, warnings: list[str], importers: tuple[Path, ...]) -> Calculus:
    """Reads a calculus in the format that its extension says, and adds to the `warnings`.

    A file with an unknown extension is YAML, unless another imports it: then it is a GQR .spec. `importers` is the
    chain of files that led to this one.
    """
    from . import gqr, lint, sparq  # Most runs use a built-in calculus.

    suffix = path.suffix.lower()
    if suffix in _UNREADABLE:
        raise ScenarioError(
            f"'{path.name}' is {_UNREADABLE[suffix][0]}", mentioned or Place(str(path)), _UNREADABLE[suffix][1]
        )
    source = from_file(path, CALCULUS_SIZE, mentioned)
    warnings += source.warnings

    def imported(word: Scalar) -> tuple[Calculus, bool]:
        reference = word.value.strip()
        target = path.parent / reference
        if not is_file(target) and (name := _built_in_name(reference, path.parent)):
            return built_in(name), False
        if not is_file(target) and not target.suffix:
            raise ScenarioError(
                f"unknown calculus '{reference}'", word.place(), suggest(reference, BUILT_IN, "built-in calculi")
            )
        if is_file(target) and any(target.samefile(other) for other in (*importers, path)):
            raise ScenarioError("this calculus imports itself", word.place())
        if len(importers) > DEPTH.value:
            raise DEPTH.exceeded("this chain of imports", word.place())
        return _from_file(target, word.place(), warnings, (*importers, path)), _is_spec(target, is_imported=True)

    if _is_spec(path, bool(importers)):
        return gqr.read_spec(source)
    if suffix != ".lisp":
        return reader.read(source, imported)
    calculus = sparq.read(source)
    if calculus.identity is None or not (lost := lint.lost_to_the_identity(calculus)):
        return calculus
    # SparQ demands an identity even of a calculus that has none.
    message = f"the identity '{calculus.relations[calculus.identity]}' is left out, since it would rule out {lost}"
    warnings.append(report("note", message, Place(source.name), "the table binds different objects only"))
    return replace(calculus, identity=None)


def _is_spec(path: Path, is_imported: bool) -> bool:
    suffix = path.suffix.lower()
    return suffix == ".spec" or (is_imported and suffix not in (".yaml", ".yml", ".lisp"))


def _missing_quartets(calculus: Calculus, place: Place) -> Iterator[str]:
    """Yields a warning if the calculus has a built-in ternary table but lacks that one's `forbidden` quartets."""
    twin = built_in_twin(calculus) if calculus.arity == 3 and not calculus.forbidden else None
    if twin and twin[0].forbidden:
        message = f"this is the table of {twin[0].name}, which alone admits stages that no four points have"
        hint = f"add the key 'forbidden' of 'qsim-asp calculus {twin[0].name} --format yaml'"
        yield report("warning", message, place, hint)


def _realisability_notes(calculus: Calculus, place: Place | None) -> list[str]:
    """Returns a note unless every stage of the calculus is known to have a real scene."""
    if calculus.realisable:
        return []
    message = f"a stage that agrees with the table of {calculus.name} is not known to be realisable"
    return [report("note", message, place and replace(place, text=""))]


def built_in_twin(calculus: Calculus) -> tuple[Calculus, list[Relation]] | None:
    """Returns the built-in calculus that has the same composition table, or None.

    With it comes its relation for each of the given calculus's. The relations must bear spellings that it knows.
    """
    for known in map(built_in, BUILT_IN):
        if (same := _translation(calculus, known)) is not None:
            return known, same
    return None


def _translation(calculus: Calculus, known: Calculus) -> list[Relation] | None:
    """Returns the known calculus's relation for each of the other's, if the two have the same table."""
    size = len(calculus.relations)
    if size != len(known.relations) or calculus.is_directed:
        return None
    same = [r for name in calculus.relations if (r := known.find(name)) is not None]
    if (known.arity, len(known.relations), len(set(same))) != (calculus.arity, size, size):
        return None
    translated = {(same[r], same[s], same[u]) for r, s, u in laws.triples(calculus)}
    return same if translated == set(laws.triples(known)) else None


def _recognised(calculus: Calculus) -> Calculus:
    """Returns the calculus with what is known about its table, if that is a built-in one.

    It inherits the tractable subclass, the features and the realisability.
    """
    if (twin := built_in_twin(calculus)) is None or laws.breaches(calculus):
        return replace(calculus, features=())
    known, same = twin
    subclass = frozenset(mask_of(map(same.index, members(mask))) for mask in known.tractable)
    sets = tuple(sorted((mask_of(map(same.index, members(mask))), name) for mask, name in known.features))
    realisable = calculus.realisable or known.realisable
    return replace(calculus, tractable=calculus.tractable or subclass, features=sets, realisable=realisable)


def decisive_class(calculus: Calculus) -> frozenset[RelationSet]:
    """Returns the sets of relations for which path consistency is proved to decide a network.

    Only a built-in table has any. A file's own `tractable` is not trusted for this.
    """
    if not calculus.features or (twin := built_in_twin(calculus)) is None:
        return frozenset()
    known, same = twin
    return frozenset(mask_of(map(same.index, members(mask))) for mask in known.tractable)


def with_both_endpoints(calculus: Calculus) -> Calculus:
    """Returns an interval calculus with the further steps in which both ends leave `equals` at once.

    Any other calculus is returned as it is.
    """
    allen = built_in("allen")
    same = _translation(calculus, allen)
    if same is None or calculus.neighbours is None:
        return calculus
    names = [allen.relations[relation] for relation in same]
    shifted = [names.index(name) for name in ("overlaps", "overlappedby", "during", "contains")]
    neighbours = list(calculus.neighbours)
    equals = names.index("equals")
    neighbours[equals] |= mask_of(shifted)
    for relation in shifted:
        neighbours[relation] |= 1 << equals
    return replace(calculus, neighbours=tuple(neighbours))
