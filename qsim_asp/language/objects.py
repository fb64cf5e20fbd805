"""Reads the parameters, objects and groups. Wherever objects are listed, a group or a range stands for its members."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from ..diagnostics.errors import Mistakes, ScenarioError, suggest
from ..diagnostics.limits import DEPTH, OBJECTS
from ..files import yaml_nodes
from ..files.yaml_nodes import Scalar
from . import ranges
from .includes import File, Files
from .ranges import NameCounter, Parameters
from .recording import Tracked


def read_parameters(files: Files, overrides: Mapping[str, int]) -> dict[str, int]:
    """Returns the value of each parameter. The `overrides` win, and an including file wins over an included one."""
    found: dict[str, tuple[Scalar, File, int]] = {}
    for file in reversed(files.files):
        for key, node in yaml_nodes.entries(file.keys.get("parameters"), "parameters, each as 'name: number'"):
            name, value = yaml_nodes.name(key, "a parameter"), yaml_nodes.scalar(node, "a whole number")
            if ranges.is_number(name):
                raise ScenarioError("a number cannot name a parameter", key.place())
            if not ranges.is_number(value.value):
                raise ScenarioError(f"expected a whole number, not '{value.value}'", value.place())
            if name in found and file not in found[name][1].includes:
                raise yaml_nodes.repeated_key(found[name][0], key)
            found.setdefault(name, (key, file, int(value.value)))
    parameters = {name: value for name, (_, _, value) in found.items()}
    for name, number in overrides.items():
        if not isinstance(number, int) or isinstance(number, bool) or not 0 <= number < 10**18:
            raise ScenarioError(f"the parameter {name} must be a whole number, not {number!r}")
        parameters[yaml_nodes.resolve(str(name), parameters, "parameter", lambda: None)] = number
    return parameters


def with_ranges(words: Iterable[Scalar], parameters: Parameters, counter: NameCounter) -> Iterator[Scalar]:
    """Returns the words, with each range replaced by its names. Those keep the place of the range.

    All the ranges are checked and counted at once, and expanded lazily.
    """
    parts = [
        _in_place_of(word, ranges.names_in(word.value, parameters, counter, word.place))
        if ranges.is_range(word.value)
        else [word]
        for word in words
    ]
    return chain.from_iterable(parts)


def _in_place_of(word: Scalar, names: Iterable[str]) -> Iterator[Scalar]:
    return (Scalar(word.source, word.line, word.column, name, written=word.value) for name in names)


class Roster(NamedTuple):
    """The objects, groups and parameters of a scenario. `tracked` has the objects that come from tracks."""

    objects: tuple[str, ...]
    groups: dict[str, tuple[str, ...]]
    parameters: Parameters
    counter: NameCounter
    tracked: tuple[str, ...] = ()

    def members(self, words: Iterable[Scalar]) -> list[str]:
        """Returns each object that the words name, once. An object wins over a group of the same name."""
        found: list[str] = []
        for word in with_ranges(words, self.parameters, self.counter):
            if word.value not in self.objects and (group := self.group(word.value)) is not None:
                self.counter.add(len(group), word.place)
                found += group
            elif yaml_nodes.matching(word.value, self.objects):
                found.append(yaml_nodes.resolve(word.value, self.objects, "object", word.place))
            else:
                hint = suggest(word.value, [*self.groups, *self.objects], "groups and objects")
                raise ScenarioError(f"unknown group or object '{word.value}'", word.place(), hint)
        return list(dict.fromkeys(found))

    def indices(self, word: Scalar) -> tuple[str, ...]:
        """Returns the set of indices that a word in a declaration names: some objects, or a range of numbers."""
        names = [each.value for each in with_ranges([word], self.parameters, self.counter)]
        if ranges.is_range(word.value) and all(map(ranges.is_integer, names)) and not {*names} <= {*self.objects}:
            return tuple(names)
        group = self.group(word.value)
        return self.in_order(self.members([word]) if group is None else group)

    def group(self, word: str) -> tuple[str, ...] | None:
        fits = yaml_nodes.matching(word, self.groups)
        return self.groups[fits[0]] if len(fits) == 1 else None

    def in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        """Returns these objects in the order in which the scenario lists them."""
        return tuple(filter(set(names).__contains__, self.objects))


def read_roster(files: Files, parameters: Parameters, mistakes: Mistakes, tracked: Tracked | None) -> Roster:
    """Reads the objects and the groups.

    A mistake in the objects is raised. One in a group is only recorded, so that the rest can still be checked.
    """
    expansions: dict[str, Iterable[Scalar]] = {}
    has_ranges, counter = False, NameCounter()
    with mistakes.noted():
        for key, value in files.entries("groups", "groups, each as 'name: [a, b]'"):
            with mistakes.noted():
                if yaml_nodes.name(key, "a group") == "objects":
                    hint = "choose another name"
                    raise ScenarioError("the group 'objects' always holds every object", key.place(), hint)
                expansions[key.value] = []  # A faulty group stays known, so that its uses are not reported as well.
                words = yaml_nodes.words(value, "an object")
                expansions[key.value] = with_ranges(words, parameters, counter)
                has_ranges |= any(ranges.is_range(word.value) for word in words)
    listing = with_ranges(files.words("objects", "the name of an object"), parameters, counter)
    written = {name: list(words) for name, words in expansions.items()}
    objects = _objects(list(listing), written, has_ranges, files, counter)
    seen: tuple[str, ...] = ()
    if tracked is not None:
        seen = tuple((yaml_nodes.matching(name, objects) or [name])[0] for name in tracked.objects)
        objects = tuple(dict.fromkeys([*objects, *seen]))
        if len(objects) > OBJECTS.value:
            message = f"the tracks make {len(objects):,} objects, and the limit is {OBJECTS.value:,}"
            raise ScenarioError(
                message, tracked.place, f"choose a part with --frames or --objects, or set {OBJECTS.variable}"
            )
        for name, members in tracked.groups.items():
            words = [Scalar(files.main.source, 0, 0, member) for member in members]
            written.setdefault((yaml_nodes.matching(name, written) or [name])[0], []).extend(words)
    groups, nesting = {"objects": objects}, _Nesting(written, objects, counter)
    known = dict.fromkeys(objects)  # Quicker to search than the tuple.
    for name in written:
        found: list[str] = []  # A misspelt member leaves the others, so that their uses are not reported as well.
        with mistakes.noted():
            for word in nesting.flat(name):
                with mistakes.noted():
                    found.append(yaml_nodes.resolve(word.value, known, "object", word.place))
        groups[name] = tuple(found)
    return Roster(objects, groups, parameters, counter, seen)


def _objects(
    listed: list[Scalar], written: dict[str, list[Scalar]], has_ranges: bool, files: Files, counter: NameCounter
) -> tuple[str, ...]:
    """Returns the objects that the list under `objects` names. `written` has the members of each group, as written."""
    # An object may share its name with a group. So a listed name is read as a group only if some group has members
    # that are not listed themselves, or has a range, which counts even where it happens to be empty.
    known = {word.value.casefold() for word in listed} | {name.casefold() for name in written} | {"objects"}
    brings_objects = any(word.value.casefold() not in known for words in written.values() for word in words)
    nesting, mistakes = _Nesting(written, (), counter), Mistakes()
    names: dict[str, None] = {}
    seen: dict[str, Scalar] = {}
    for word in listed:
        with mistakes.noted():
            if seen.setdefault(yaml_nodes.name(word, "an object"), word) is not word:
                first = seen[word.value]
                hint = None if first.source is word.source else f"it is also in {first.source.name}"
                raise ScenarioError(f"the object '{word.value}' appears twice", word.place(), hint)
            is_group = (brings_objects or has_ranges) and word.value in written
            members = nesting.flat(word.value) if is_group else [word]
            names |= dict.fromkeys(yaml_nodes.name(member, "an object") for member in members)
    mistakes.raise_any()
    if len(names) > OBJECTS.value:
        raise OBJECTS.exceeded(f"a scenario of {len(names):,} objects", files.nodes("objects")[-1].place())
    return tuple(names)


class _Nesting:
    """Replaces each group within a group by its members."""

    def __init__(self, written: dict[str, list[Scalar]], objects: tuple[str, ...], counter: NameCounter) -> None:
        self.written, self.objects, self.counter = written, objects, counter
        self.folded = {name.casefold() for name in objects}
        self.everything: list[Scalar] = []  # The members of `objects`, once a group has named it.
        self.done: dict[str, list[Scalar]] = {}
        self.open: list[str] = []

    def flat(self, group: str) -> list[Scalar]:
        """Returns the members of the group, with the groups among them replaced by their own members."""
        if group not in self.done:
            self.open.append(group)
            try:
                members = [member for word in self.written[group] for member in self.meaning(word, group)]
            finally:
                self.open.pop()
            self.done[group] = list({member.value: member for member in members}.values())
        return self.done[group]

    def meaning(self, word: Scalar, group: str) -> list[Scalar]:
        """Returns what a word in this group stands for: itself, or the members of the group that it names."""
        if word.value.casefold() in self.folded or word.value == group:
            return [word]
        if word.value == "objects":
            self.counter.add(len(self.objects), word.place)
            self.everything = self.everything or list(_in_place_of(word, self.objects))
            return self.everything
        if word.value not in self.written:
            return [word]
        if word.value in self.open:
            circle = [*self.open[self.open.index(word.value) :], word.value]
            raise ScenarioError(f"the group '{word.value}' holds itself", word.place(), " holds ".join(circle))
        if len(self.open) > DEPTH.value:
            raise DEPTH.exceeded("this group", word.place())
        members = self.flat(word.value)
        self.counter.add(len(members), word.place)
        return members
