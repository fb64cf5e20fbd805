"""Writes the answer of `successors`, as text or as JSON, one stage at a time."""

from collections.abc import Sequence
from functools import cached_property

from ..analysis.successors import Distance, Successor, lasting_scenery
from ..diagnostics.errors import plural, printable
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Stage, format_for
from ..solver.options import Options
from .headlines import given
from .quoting import json_fields, to_json
from .story import story


class SuccessorListing:
    """Call `add` for each successor and then `finish`, and write out what they return."""

    def __init__(self, scenario: Scenario, options: Options, form: str) -> None:
        self.scenario, self._options, self._is_json = scenario, options, form == "json"
        self.stages: Sequence[Stage] = ()  # The beginning.
        self.count = 0

    def add(self, successor: Successor) -> str:
        self.count += 1
        head = self._head() if self.count == 1 else "," if self._is_json else ""
        if self._is_json:
            fields = {"stage": successor.stage.as_dict(), "actions": successor.actions, "to_goal": successor.to_goal}
            return f"{head}\n    {to_json(fields)}"
        distance = _distance(successor.to_goal) if self.scenario.has_a_goal() else ""
        return f"{head}\n{self.count}. {distance}".rstrip() + f"\n{self._changes(successor)}"

    def finish(self, is_complete: bool, reason: str = "") -> str:
        """Returns the end of the listing. `reason` says why the work was stopped, if it was."""
        if self._is_json:
            reason = reason or ("" if self.count else self._why_none(is_complete))
            tail = json_fields({"complete": is_complete, "reason": reason})
            return ("\n  " if self.count else self._head()) + f"],\n{tail}\n}}\n"
        name, ending = printable(self.scenario.name), "; stopped early" if reason else "; there may be more"
        if self.count:
            return f"\n{plural(self.count, 'stage')}{' in all' if is_complete else ending}.\n"
        if reason:
            return f"{name}: stopped: {reason}.\n"
        return f"{name}: {self._why_none(is_complete)}.\n"

    def _why_none(self, is_complete: bool) -> str:
        condition = " and satisfy the formula" if self._options.where else ""
        reason = f"no stage {'can' if is_complete else 'is known to'} {self._place()}{condition}"
        return given(self.scenario, self._options, reason)

    def _head(self) -> str:
        if self._is_json:
            head = json_fields({"format": format_for(self.scenario.signature), "scenario": self.scenario.name})
            return f'{{\n{head},\n  "successors": ['
        condition = ", and satisfy the formula" if self._options.where else ""
        examples = "; one example for each value of the projection" if self._options.project else ""
        return f"{printable(self.scenario.name)}: the stages that can {self._place()}{condition}{examples}.\n"

    def _place(self) -> str:
        return f"follow stage {len(self.stages) - 1}" if self.stages else "come first"

    @cached_property
    def _still(self) -> frozenset[str]:
        return lasting_scenery(self.scenario)

    def _changes(self, successor: Successor) -> str:
        """Returns the last step of the run as a simulation's text has it, or the whole of a first stage.

        It shows every change under a projection too, since the distance to the goal depends on them all.
        """
        run = self._options.projection(self.scenario).extended(Simulation((*self.stages, successor.stage)))
        step = Simulation(run.stages[-2:], actions=(successor.actions,) if successor.actions else None)
        lines = story(step, still=self._still).splitlines()
        label = "step 1" if self.stages else "stage 0"
        start = next(number for number, line in enumerate(lines) if line.startswith(label))
        margin = len(lines[start]) - len(lines[start].removeprefix(label).lstrip())
        return "".join(f"   {line[margin:]}\n" for line in lines[start:])


def _distance(to_goal: Distance) -> str:
    if isinstance(to_goal, int):
        return f"{plural(to_goal, 'more step')} to the goal" if to_goal else "at the goal"
    return "" if to_goal is None else "no way to the goal"
