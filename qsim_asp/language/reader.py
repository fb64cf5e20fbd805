"""Reads a scenario file."""

from dataclasses import replace
from math import comb
from pathlib import Path

from ..calculi import catalogue
from ..sources import document, nodes, shipped
from ..sources.errors import Mistakes, Place, ScenarioError, suggest
from ..sources.limits import ENTRIES, OBJECTS
from ..sources.nodes import Node, Scalar
from ..sources.text import Source, files_read, from_file, from_text, is_file
from .constraints import read_constraints
from .definitions import read_definitions
from .formulas import Formula
from .parser import Vocabulary, by_case, parse
from .scenario import Constraint, Motion, Scenario, Section
from .signature import Array, Signature

_KEYS = (
    "name",
    "description",
    "calculus",
    "calculi",
    "objects",
    "groups",
    "define",
    "fixed",
    "changes",
    *map(str, Section),
)
_CHANGES = ("any", "one", "continuous")


def load(path: str | Path) -> Scenario:
    """A string may also be the name of a shipped scenario, or `-` for standard input."""
    with files_read() as files:
        return replace(_load(path), files=tuple(files))


def loads(text: str) -> Scenario:
    with files_read() as files:
        return replace(_read(from_text(text, "<text>"), Path()), files=tuple(files))


def _load(path: str | Path) -> Scenario:
    if path != "-" and isinstance(path, str) and not is_file(Path(path)):
        examples = shipped.scenarios()
        if path.casefold() in examples:
            path = examples[path.casefold()]
            source = from_file(path)
            return _read(Source(path.name, source.text), path.parent)
        if not Path(path).suffix and len(Path(path).parts) < 2:
            nearby = [file.name for file in Path().glob("*.y*ml")]
            hint = suggest(path, [*examples, *nearby], "scenarios here")
            raise ScenarioError(f"'{path}' is neither a file nor a shipped scenario", Place(path), hint)
    return _read(from_file(path), Path(path).parent)


def parse_formula(text: str, scenario: Scenario) -> Formula:
    """A formula from outside the file, which may use the scenario's groups and definitions."""
    source = from_text(text, "<formula>")
    definitions = {definition.name: definition for definition in scenario.definitions}
    return parse(
        Scalar(source, 0, 0, source.text),
        Vocabulary(scenario.signature, dict(scenario.groups), definitions, by_case(definitions)),
    )


def _read(source: Source, folder: Path) -> Scenario:
    mistakes = Mistakes()
    warnings = list(source.warnings)
    root = document.parse(source)
    found = nodes.sections(root, _KEYS, "a scenario, with keys such as 'calculus:' and 'objects:'", mistakes)
    arrays: tuple[Array, ...] = ()
    objects: tuple[str, ...] = ()
    with mistakes.noted():
        arrays = _arrays(found, root, folder, warnings)
    with mistakes.noted():
        objects = _objects(found.get("objects"), root, arrays)
    if not arrays or not objects:
        mistakes.raise_any()  # Without these, every formula would look wrong.

    signature = Signature(objects, arrays)
    name = description = ""
    constraints: list[Constraint] = []
    motions: list[Motion] = []
    with mistakes.noted():
        name, description = nodes.free_text(found.get("name")), nodes.free_text(found.get("description"))
    with mistakes.noted():
        groups = _groups(found.get("groups"), signature, mistakes)
        vocabulary = read_definitions(found.get("define"), signature, groups, mistakes)
        constraints += read_constraints(found, vocabulary, mistakes)
        with mistakes.noted():
            motions += _fixed(found.get("fixed"), vocabulary)
        motions += _changes(found.get("changes"), arrays)
    mistakes.raise_any()
    return Scenario(
        name=" ".join(name.split()) or Path(source.name).stem.strip("<>"),
        description=description,
        signature=signature,
        groups=tuple(groups.items()),
        definitions=tuple(vocabulary.definitions.values()),
        constraints=tuple(constraints),
        motions=tuple(motions),
        objects_place=found["objects"].place(),
        warnings=tuple(warnings),
    )


def _arrays(found: dict[str, Node], root: Node, folder: Path, warnings: list[str]) -> tuple[Array, ...]:
    several = nodes.entries(found.get("calculi"), "arrays with their calculi, such as {Q: rcc8, Size: point}")
    named = [(nodes.name(key, "an array"), value) for key, value in several]
    if "calculus" in found and not (named and nodes.is_empty(found["calculus"])):
        if named:
            raise ScenarioError("a scenario has 'calculus' or 'calculi', not both", found["calculus"].place())
        named = [("Q", found["calculus"])]
    if not named:
        hint = f"add a line such as 'calculus: rcc8'; the built-in calculi are {', '.join(catalogue.BUILT_IN)}"
        raise ScenarioError("the scenario has no 'calculus'", root.place(), hint)
    arrays = []
    for name, node in named:
        reference = nodes.scalar(node, "the name or path of a calculus")
        calculus, remarks = catalogue.find(reference.value.strip(), folder, reference.place())
        arrays.append(Array(name, calculus))
        warnings += remarks
    return tuple(arrays)


def _objects(node: Node | None, root: Node, arrays: tuple[Array, ...]) -> tuple[str, ...]:
    words = nodes.words(node, "the name of an object")
    if node is None or not words:
        raise ScenarioError(
            "the scenario has no 'objects'", (node or root).place(), "add a line such as 'objects: [a, b]'"
        )
    if len(words) > OBJECTS.value:
        raise OBJECTS.exceeded(f"a scenario of {len(words):,} objects", node.place())
    if (entries := sum(comb(len(words), array.calculus.arity) for array in arrays)) > ENTRIES.value:
        raise ENTRIES.exceeded(f"a stage of {entries:,} relations", node.place())
    names: dict[str, None] = {}
    mistakes = Mistakes()
    for word in words:
        with mistakes.noted():
            if nodes.name(word, "an object") in names:
                raise ScenarioError(f"the object '{word.value}' appears twice", word.place())
            names[word.value] = None
    mistakes.raise_any()
    for array in arrays:
        if array.calculus.arity == 3 and len(names) < 3:
            raise ScenarioError(f"{array.calculus.name} needs at least three objects", node.place())
    return tuple(names)


def _object(word: Scalar, signature: Signature) -> str:
    return nodes.resolve(word.value, signature.position, "object", word.place)


def _groups(node: Node | None, signature: Signature, mistakes: Mistakes) -> dict[str, tuple[str, ...]]:
    groups = {"objects": signature.objects}
    for key, value in nodes.entries(node, "groups, each as 'name: [a, b]'"):
        with mistakes.noted():
            if nodes.name(key, "a group") == "objects":
                raise ScenarioError("the group 'objects' always holds every object", key.place(), "choose another name")
            groups[key.value] = ()  # A faulty group stays known, so that its uses are not reported as well.
            groups[key.value] = tuple(_object(word, signature) for word in nodes.words(value, "an object"))
    return groups


def _fixed(node: Node | None, vocabulary: Vocabulary) -> list[Motion]:
    words = nodes.words(node, "a group or an object")
    objects: set[str] = set()
    for word in words:
        # A single name can only usefully be a group: one object has no relations to keep.
        groups = nodes.matching(word.value, vocabulary.groups)
        is_object = word.value in vocabulary.signature.position
        if len(groups) == 1 and (len(words) == 1 or not is_object):
            objects.update(vocabulary.groups[groups[0]])
        elif nodes.matching(word.value, vocabulary.signature.position):
            objects.add(_object(word, vocabulary.signature))
        else:
            hint = suggest(word.value, [*vocabulary.groups, *vocabulary.signature.objects], "groups and objects")
            raise ScenarioError(f"unknown group or object '{word.value}'", word.place(), hint)
    label = "fixed: " + ", ".join(word.value for word in words)
    return [Motion("fixed", label, node.place(), frozenset(objects))] if node and words else []


def _changes(node: Node | None, arrays: tuple[Array, ...]) -> list[Motion]:
    rule = nodes.free_text(node).casefold() or "any"
    if node is None or rule == "any":
        return []
    if rule not in _CHANGES:
        raise ScenarioError(f"unknown rule of motion '{rule}'", node.place(), suggest(rule, _CHANGES, "rules"))
    for array in arrays:
        if rule == "continuous" and array.calculus.ranks is None:
            raise ScenarioError(f"{array.calculus.name} has no ranks", node.place(), "add 'ranks:' to its file")
    return [Motion(rule, f"changes: {rule}", node.place())]
