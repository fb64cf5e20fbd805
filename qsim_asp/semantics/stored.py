"""Reads the simulations of a stored result, in JSON or JSON Lines."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any, TypeVar

from ..diagnostics.errors import Place, ScenarioError, plural, report, suggest
from ..files.text import Source
from ..language.entries import ABSENT, PRESENT, Array, Value, no_value
from ..language.scenario import Scenario
from ..language.signature import EntryNumber, Signature
from .cells import cell
from .simulation import FORMATS, Change, Result, Simulation, Stage

_SPACE = re.compile(r"\s*")

Item = TypeVar("Item")


class _Fault(Exception):
    """A mistake at a path into the JSON value. Its line is only worked out if it happens."""

    def __init__(self, path: tuple[str | int, ...], message: str, hint: str | None = None) -> None:
        self.path, self.message, self.hint = path, message, hint


class _Object(dict[str, Any]):
    """A JSON object that notices a repeated key, where `json` would silently keep the last."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeats = len(pairs) > len(self)


def given_parameters(scenario: Scenario) -> dict[str, int]:
    """Returns the parameters that were given when the scenario was read, as with -c. A stored result records them."""
    given = {str(name).casefold() for name in scenario.origin.parameters} if scenario.origin else set()
    return {name: value for name, value in scenario.parameters if name.casefold() in given}


def read_simulations(source: Source, scenario: Scenario, warn: Callable[[str], None]) -> Iterator[Simulation]:
    """Yields the simulations that a file holds. It warns if they were saved under other parameters."""
    reader = _Reader(scenario.signature)
    return _each_document(source, _minding_parameters(reader.document, source, scenario, warn))


def read_stage(values: Mapping[str, str | None], signature: Signature) -> Stage:
    """Returns the stage that `Stage.as_dict` has written. Raises an error without a place for anything else."""
    try:
        return _Reader(signature).stage(dict(values) if isinstance(values, Mapping) else values, ())
    except _Fault as fault:
        raise ScenarioError(fault.message, hint=fault.hint) from None


def read_result(source: Source, scenario: Scenario, warn: Callable[[str], None]) -> Result:
    """Returns the result that a file holds. It warns if that was saved under other parameters.

    JSON Lines have no verdict, so their simulations count as found, and the listing as incomplete.
    """
    reader = _Reader(scenario.signature)
    read = _minding_parameters(lambda value: iter([reader.result(value, scenario.name)]), source, scenario, warn)
    parts = list(_each_document(source, read))
    if not parts:
        raise ScenarioError("the file holds neither a simulation nor a verdict", Place(source.name))
    if len(parts) == 1:
        return parts[0]
    steps = [part.steps for part in parts if part.steps is not None]
    if len(steps) < len(parts) or steps != sorted(steps):  # A listing has the shorter simulations first.
        raise ScenarioError("the file holds several results", Place(source.name), "give each a file of its own")
    simulations = tuple(simulation for part in parts for simulation in part.simulations)
    return Result(parts[0].scenario, "found", parts[0].steps, False, simulations)


def _minding_parameters(
    read: Callable[[Any], Iterator[Item]], source: Source, scenario: Scenario, warn: Callable[[str], None]
) -> Callable[[Any], Iterator[Item]]:
    """Returns `read`, extended to name the parameters in which a result differs from the scenario.

    That is only a warning where the stages fit, since one may well ask whether a run survives a change of parameters.
    """
    own, given, warn_once = dict(scenario.parameters), given_parameters(scenario), cache(warn)

    def flags(parameters: Mapping[str, int]) -> str:
        return " ".join(f"-c {name}={number}" for name, number in parameters.items())

    def minding(value: Any) -> Iterator[Item]:
        saved = value.get("parameters", {}) if isinstance(value, dict) else {}
        if not (isinstance(saved, dict) and all(type(number) is int for number in saved.values())):
            raise _Fault(("parameters",), "expected a whole number for each parameter here")
        mismatch = None
        if other := {name: number for name, number in saved.items() if own.get(name) != number}:
            here = ", ".join(f"{name}={own[name]}" if name in own else f"no parameter {name}" for name in other)
            mismatch = f"the result was saved under {flags(other)}, but here the scenario has {here}"
        try:
            for item in read(value):
                if mismatch:
                    warn_once(report("warning", mismatch, Place(source.name)))
                yield item
        except _Fault as fault:
            if mismatch:
                fault.hint = mismatch
            elif "stages" in fault.path and (unrecorded := {k: v for k, v in given.items() if k not in saved}):
                doubt = f"the result does not say that it was saved under {flags(unrecorded)}"
                fault.hint = f"{doubt}; {fault.hint}" if fault.hint else doubt
            raise

    return minding


def _each_document(source: Source, read: Callable[[Any], Iterator[Item]]) -> Iterator[Item]:
    """Yields what `read` makes of each JSON value in the source, which may hold one or, as JSON Lines, many."""
    decoder = json.JSONDecoder(object_pairs_hook=_Object)
    start = _skip(source.text, 0)
    while start < len(source.text):
        try:
            value, end = decoder.raw_decode(source.text, start)
            yield from read(value)
        except json.JSONDecodeError as error:
            hint = "a result is what 'qsim-asp solve --format json' or '--format jsonl' writes"
            raise ScenarioError(f"this is not valid JSON: {error.msg}", source.place_at(error.pos), hint) from None
        except (RecursionError, ValueError):
            raise ScenarioError("this JSON nests too deeply, or has a huge number", source.place_at(start)) from None
        except _Fault as fault:
            place = source.place_at(_locate(source.text, start, fault.path))
            raise ScenarioError(fault.message, place, fault.hint) from None
        start = _skip(source.text, end)


class _Reader:
    """Turns JSON values into the stages and simulations of one signature."""

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self._cell = cache(partial(cell, signature))

    def document(self, value: Any) -> Iterator[Simulation]:
        """Yields the simulations of one JSON value, which is a whole answer or a line of JSON Lines."""
        _require(value, (), dict, "a result")
        if value.get("format") not in FORMATS:
            found = f"format {value['format']!r}" if "format" in value else "no 'format'"
            raise _Fault((), f"the result has {found}", f"this version of qsim-asp reads formats 1 to {FORMATS[-1]}")
        if "stages" in value and "simulations" not in value:
            yield self.simulation(value, (), value.get("steps"))
            return
        if "properties" in value and "simulations" not in value:
            yield from self.findings(_member(value, (), "properties"))
            return
        for index, item in enumerate(_member(value, (), "simulations")):
            yield self.simulation(item, ("simulations", index), value.get("steps"))

    def findings(self, properties: list[Any]) -> Iterator[Simulation]:
        """Yields the counterexamples in an answer of `verify`, and then its examples."""
        for key in ("counterexample", "example"):
            for index, finding in enumerate(properties):
                _require(finding, ("properties", index), dict, "the finding on a property")
                if finding.get(key) is not None:
                    yield self.simulation(finding[key], ("properties", index, key), None)

    def result(self, value: Any, name: str) -> Result:
        """Returns the `Result` that a JSON value holds."""
        simulations = tuple(self.document(value))
        lengths = {simulation.steps for simulation in simulations}
        if "verdict" not in value and not simulations:
            raise _Fault((), "the result holds neither a simulation nor a verdict")
        verdict = value.get("verdict", "found")
        if verdict not in (("found", "stopped") if simulations else ("none", "impossible", "stopped")):
            raise _Fault(
                ("verdict",), f"a result with {plural(len(simulations), 'simulation')} cannot have this verdict"
            )
        for key, kind, what in (
            ("scenario", str, "text"),
            ("reason", str, "text"),
            ("complete", bool, "true or false"),
            ("uniform", bool, "true or false"),
        ):
            if key in value:
                _require(value[key], (key,), kind, what)
        steps = value["steps"] if lengths and type(value.get("steps")) is int else min(lengths, default=None)
        name, complete, reason = value.get("scenario", name), value.get("complete", False), value.get("reason", "")
        cover = None
        if "cover" in value:
            changes = enumerate(_member(value, (), "cover"))
            cover = tuple(self.change(item, ("cover", index), len(simulations)) for index, item in changes)
        return Result(name, verdict, steps, complete, simulations, reason, cover, value.get("uniform"))

    def change(self, value: Any, path: tuple[str | int, ...], simulations: int) -> Change:
        """Returns one change of a cover. `path` says where the value stands, for error messages."""
        match value:
            case {
                "key": str(key),
                "before": str() | None as old,
                "after": str() | None as new,
                "simulation": int(index),
            }:
                if 0 <= index < simulations:
                    return Change(key, old, new, index)
        raise _Fault(path, "expected 'key', 'before', 'after', and the index of a 'simulation' here")

    def simulation(self, value: Any, path: tuple[str | int, ...], steps: Any) -> Simulation:
        """Returns the simulation that a JSON value holds. `path` says where it stands, for error messages."""
        _require(value, path, dict, "a simulation")
        keys = {"stages", "loop_to", "frames", "actions", *(() if path else ("format", "steps", "parameters"))}
        if unknown := sorted(value.keys() - keys):
            hint = suggest(unknown[0], ["stages", "loop_to"], "keys")
            raise _Fault((*path, unknown[0]), f"unknown key '{unknown[0]}'", hint)
        stages = tuple(self.stage(item, (*path, "stages", i)) for i, item in enumerate(_member(value, path, "stages")))
        if not stages:
            raise _Fault((*path, "stages"), "a simulation has at least one stage")
        loop_to = value.get("loop_to")
        if loop_to is not None and (type(loop_to) is not int or not 0 <= loop_to < len(stages)):
            raise _Fault((*path, "loop_to"), f"'loop_to' must be a stage from 0 to {len(stages) - 1}")
        frames = tuple(_member(value, path, "frames")) if "frames" in value else None
        if frames is not None and not (
            frames and all(type(stage) is int and 0 <= stage < len(stages) for stage in frames)
        ):
            raise _Fault((*path, "frames"), f"'frames' must be stages from 0 to {len(stages) - 1}")
        simulation = Simulation(stages, loop_to, frames)
        if "actions" in value:
            actions = _member(value, path, "actions")
            are_names = (isinstance(step, list) and all(isinstance(name, str) for name in step) for step in actions)
            if len(actions) != simulation.steps or not all(are_names):
                raise _Fault((*path, "actions"), "'actions' must have a list of names for each step")
            simulation = Simulation(stages, loop_to, frames, tuple(map(tuple, actions)))
        # A whole result gives only the least length that has a simulation.
        is_longer = path and type(steps) is int and 0 <= steps < simulation.steps
        if steps is not None and steps != simulation.steps and not is_longer:
            raise _Fault(path, f"this simulation has {plural(simulation.steps, 'step')}, but the result says {steps!r}")
        return simulation

    def stage(self, value: Any, path: tuple[str | int, ...]) -> Stage:
        """Returns the stage that a JSON mapping holds. `path` says where it stands, for error messages."""
        _require(value, path, dict, "a stage")
        relations: dict[int, int] = {}
        for key, name in value.items():
            if name is not None:
                _require(name, (*path, key), str, "the name of a relation or a value, in quotes,")
            try:
                entry, relation = self._cell(key, name)
            except ScenarioError as error:
                raise _Fault((*path, key), error.message, error.args[2]) from None
            if relations.setdefault(entry, relation) != relation:
                raise _Fault((*path, key), f"{key} contradicts {self.signature.keys[entry]} in the same stage")
        signature = self.signature
        for entry in signature.written:
            if entry not in relations:
                what = "relation" if isinstance(signature.entries[entry].owner, Array) else "value"
                message = f"this stage has no {what} for {signature.keys[entry]}"
                raise _Fault(path, message, "is the result from another scenario?")
        if signature.transient:
            relations = self.presences(relations) | relations
        return Stage(signature, tuple([relations[entry] for entry in range(len(relations))]))

    def presences(self, values: dict[EntryNumber, Value]) -> dict[EntryNumber, Value]:
        """Returns the presence of each transient object: it is present if one of its entries has a value."""
        entries = self.signature.entries
        valued = (entries[number] for number, value in values.items() if value != no_value(entries[number].owner))
        seen = {name for entry in valued for name in entry.transient}
        return {entry: PRESENT if name in seen else ABSENT for name, entry in self.signature.presence_of.items()}


def _require(value: Any, path: tuple[str | int, ...], kind: type, what: str) -> None:
    if not isinstance(value, kind):
        raise _Fault(path, f"expected {what} here")
    if getattr(value, "repeats", False):
        raise _Fault(path, "a key appears twice in this object")


def _member(value: dict[str, Any], path: tuple[str | int, ...], key: str) -> list[Any]:
    if not isinstance(value.get(key), list):
        raise _Fault(path, f"expected a list called '{key}' in this object")
    return list(value[key])


def _skip(text: str, offset: int) -> int:
    space = _SPACE.match(text, offset)
    return space.end() if space else offset


def _locate(text: str, offset: int, path: tuple[str | int, ...]) -> int:
    """Returns the offset at which the value at the path begins, within the valid JSON value at the given offset."""
    decode = json.JSONDecoder().raw_decode
    for wanted in path:
        index = 0
        while True:
            offset = _skip(text, offset + 1)  # Past the opening bracket, or a comma.
            found: object = index
            if isinstance(wanted, str):
                found, end = decode(text, offset)
                offset = _skip(text, _skip(text, end) + 1)
            if found == wanted:
                break
            offset, index = _skip(text, decode(text, offset)[1]), index + 1
    return offset
