"""Reads the fields of a question from the page, and writes a run in the form that a question has it.

A stage travels as `Stage.as_dict` writes it. So a run outlives an edit of the scenario, as long as its names do.
"""

from collections.abc import Mapping
from typing import Any, TypeVar

from ..diagnostics.errors import ScenarioError
from ..language.entries import Value
from ..language.signature import EntryNumber, Signature
from ..semantics.cells import cell
from ..semantics.simulation import Simulation, Stage
from ..semantics.stored import read_stage

Field = TypeVar("Field")


class Question:
    """A question, whose fields are checked as they are read. A bad one raises ScenarioError."""

    def __init__(self, fields: Mapping[str, object], signature: Signature) -> None:
        self._fields, self._signature = fields, signature

    def get(self, name: str, kind: type[Field], default: Field | None = None) -> Field:
        value = self._fields.get(name)
        value = default if value is None else value
        if not isinstance(value, kind):
            raise ScenarioError(f"the question needs a field '{name}' of the type {kind.__name__}")
        return value

    def number(self, name: str, least: int, most: int) -> int:
        if not least <= (value := self.get(name, int)) <= most:
            raise ScenarioError(f"the field '{name}' must be from {least} to {most}")
        return value

    def readable_stages(self, name: str = "stages") -> tuple[tuple[Stage, ...], str]:
        """Returns the stages up to the first that does not have the scenario's entries and values, and its fault."""
        stages: list[Stage] = []
        for values in self.get(name, list, []):
            try:
                stages.append(read_stage(values, self._signature))
            except ScenarioError as error:
                return tuple(stages), error.message
        return tuple(stages), ""

    def stages(self, name: str = "stages") -> tuple[Stage, ...]:
        stages, fault = self.readable_stages(name)
        if fault:
            raise ScenarioError(f"stage {len(stages)} does not fit the scenario: {fault}")
        return stages

    def run(self) -> Simulation:
        """Returns the `stages`, with the step back to `loopTo` if there is one."""
        if not (stages := self.stages()):
            raise ScenarioError("the run has no stage yet")
        loops = self._fields.get("loopTo") is not None
        return Simulation(stages, self.number("loopTo", 0, len(stages) - 1) if loops else None)

    def chosen(self) -> dict[EntryNumber, Value]:
        """Returns the values that the next stage must have. They come by their keys and names, as in a stage."""
        chosen: dict[str, Any] = self.get("chosen", dict, {})
        if not all(isinstance(name, str | None) for name in chosen.values()):
            raise ScenarioError("each value in the field 'chosen' must be a name")
        return dict(cell(self._signature, key, name) for key, name in chosen.items())


def run_json(run: Simulation) -> dict[str, object]:
    """Returns the fields from which `Question.run` reads the run."""
    return {"stages": [stage.as_dict() for stage in run.stages], "loopTo": run.loop_to}
