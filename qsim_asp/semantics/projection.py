"""What tells two simulations apart under `--project`: some of their entries, and the truth of some definitions."""

from collections.abc import Iterable
from dataclasses import replace

from ..diagnostics.errors import ScenarioError
from ..files.yaml_nodes import matching
from ..language.entries import BOOLEAN, Variable
from ..language.formulas import Call, Definition
from ..language.scenario import Scenario
from ..language.selections import selected
from ..language.signature import EntryNumber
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
        chosen = {entry for part in parts if part not in definitions for entry in selected(part, own)}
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
