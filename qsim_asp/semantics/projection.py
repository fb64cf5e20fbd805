"""What tells two simulations apart under `--project`: some of their entries, and the truth of some definitions."""

from collections.abc import Iterable
from dataclasses import replace

from ..diagnostics.errors import ScenarioError, suggest
from ..files.text import from_text
from ..files.yaml_nodes import matching, resolve
from ..language.entries import BOOLEAN, PRESENCE, Array, Variable, split_key
from ..language.formulas import Call, Definition
from ..language.scenario import Scenario
from ..language.signature import EntryNumber, Signature
from .simulation import Simulation, Stage


class Projection:
    """The parts of a stage that the arguments of `--project` name. Without any, these are all the entries.

    Each definition is treated as one more boolean variable. So `signature` is the scenario's with those variables, and
    `entries` are numbers in it. `extended` gives a simulation the values of those variables.
    """

    def __init__(self, scenario: Scenario, parts: Iterable[str]) -> None:
        own, parts = scenario.signature, list(parts)
        definitions = {part: found for part in parts if (found := _definition(part, scenario))}
        named = {definition.name: definition for definition in definitions.values()}
        self.formulas = [Call(definition, ()) for definition in named.values()]
        added = tuple(Variable(name if name not in own.owners else f"{name}()", BOOLEAN) for name in named)
        self.signature = replace(own, variables=own.variables + added) if added else own
        self.first_added = len(own.entries) - len(own.transient)  # Only the presences come after the variables.
        chosen = {entry for part in parts if part not in definitions for entry in _selected(part, own)}
        self.own_entries = sorted(chosen) if parts else list(own.written)
        self.entries: list[EntryNumber] = [
            *(entry if entry < self.first_added else entry + len(added) for entry in self.own_entries),
            *range(self.first_added, self.first_added + len(added)),
        ]

    def extended(self, simulation: Simulation) -> Simulation:
        """Returns the simulation with one more variable for each projected definition, which holds its truth."""
        if not self.formulas:
            return simulation
        from .truth import Timeline  # Few runs need it.

        timeline, at = Timeline(simulation, self.formulas), self.first_added
        stages = []
        for now, stage in enumerate(simulation.stages):
            truths = (1 if timeline.holds(formula, now, {}) else 0 for formula in self.formulas)
            stages.append(Stage(self.signature, (*stage.relations[:at], *truths, *stage.relations[at:])))
        return replace(simulation, stages=tuple(stages))


def _definition(part: str, scenario: Scenario) -> Definition | None:
    """Returns the definition that an argument names. An object or a variable of the same name comes first."""
    definitions, name = {definition.name: definition for definition in scenario.definitions}, part.strip()
    if matching(name, [*scenario.objects, *(variable.name for variable in scenario.signature.variables)]):
        return None
    found = [definitions[fit] for fit in matching(name.partition("(")[0], definitions)]
    if len(found) == 1 and found[0].parameters:
        hint = f"define a name without arguments for one case of it, as in 'it: {found[0].name}(...)'"
        raise ScenarioError(f"cannot project on '{part}', which takes arguments", hint=hint)
    return found[0] if len(found) == 1 else None


def _selected(part: str, signature: Signature) -> list[EntryNumber]:
    """Returns the entries for one argument: an object, a pair `a,b`, a variable, or a key such as `peg[disc1]`."""
    text = from_text(part, "--project").text.strip()
    name, words = split_key(text)
    variables = [variable.name for variable in signature.variables]
    if words:
        if name != PRESENCE and (not variables or isinstance(signature.owners.get(name), Array)):
            raise ScenarioError(f"cannot project on '{part}'", hint="name only the objects, as in a,b")
        return _with_key(part, signature, resolve(name, [*variables, PRESENCE], "variable", lambda: None), words)
    of_variables = [entry for fit in matching(text, variables) for entry in signature.span(signature.owners[fit])]
    if variables and "," not in text and not matching(text, signature.position):
        if not of_variables:
            hint = suggest(text, [*signature.objects, *variables], "objects and variables")
            raise ScenarioError(f"unknown object or variable '{text}'", hint=hint)
        return of_variables
    words = tuple(text.split(","))
    if variables and any(matching(w.strip(), variables) and not matching(w.strip(), signature.position) for w in words):
        raise ScenarioError(f"cannot project on '{part}'", hint="repeat the option for each variable")
    objects = {resolve(word.strip(), signature.position, "object", lambda: None) for word in words}
    found = [entry for entry in signature.written if objects.issubset(signature.entries[entry].objects)]
    if len(objects) < len(words) or not found + of_variables:
        hint = "name one object, or two different ones; repeat the option for more"
        raise ScenarioError(f"cannot project on '{part}': no relation holds between just these", hint=hint)
    return found + of_variables


def _with_key(part: str, signature: Signature, name: str, words: tuple[str, ...]) -> list[EntryNumber]:
    objects = tuple(resolve(word, signature.indices, "object", lambda: None) for word in words)
    found = [n for n, entry in enumerate(signature.entries) if (entry.owner.name, entry.objects) == (name, objects)]
    if not found:
        raise ScenarioError(f"cannot project on '{part}'", hint=suggest(part, signature.keys, "keys"))
    return found
