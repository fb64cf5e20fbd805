"""The formats of `solve` that are meant for other programs: JSON, JSON Lines, CSV and ASP facts."""

from functools import cache, cached_property
from operator import getitem

from ..compiler.facts.terms import action_term, comment, entry_terms, term, value_term
from ..language.entries import Array
from ..language.formulas import split_label
from ..language.scenario import Scenario
from ..semantics.simulation import Result, Simulation, Stage, format_for
from ..semantics.stored import given_parameters
from .headlines import headline, no_simulation
from .listings import Listing
from .quoting import csv_row, json_fields, to_json


def parameters_json(scenario: Scenario) -> dict[str, object]:
    """Returns the field that records the parameters which were given, if any were."""
    return {"parameters": given} if (given := given_parameters(scenario)) else {}


def _extras_json(simulation: Simulation) -> str:
    frames = "" if simulation.frames is None else f', "frames": {list(simulation.frames)}'
    loop = "" if simulation.loop_to is None else f', "loop_to": {simulation.loop_to}'
    actions = "" if simulation.actions is None else f', "actions": {to_json(simulation.actions)}'
    return loop + frames + actions


class _JsonStages(Listing):
    """What JSON and JSON Lines share: a stage as an object."""

    def stage(self, stage: Stage) -> str:
        return f"{{{', '.join(filter(None, map(getitem, self._members, stage.relations)))}}}"

    @property
    def version(self) -> int:
        return format_for(self.scenario.signature)

    @cached_property
    def _members(self) -> list[list[str]]:
        """For each entry, its text with each value. Encoding a whole stage each time is several times slower."""
        signature = self.scenario.signature
        texts, written = cache(to_json), set(signature.written)
        return [
            [f"{texts(signature.keys[number])}: {texts(name)}" if number in written else "" for name in entry.names]
            for number, entry in enumerate(signature.entries)
        ]


class Json(_JsonStages):
    """The verdict comes after the simulations, since it is only known then."""

    def _head(self) -> str:
        head = json_fields({"format": self.version, "scenario": self.scenario.name, **parameters_json(self.scenario)})
        return f'{{\n{head},\n  "simulations": ['

    def written(self, simulation: Simulation) -> str:
        stages = ",\n      ".join(self.stages(simulation, self.stage))
        before = "," if self.count > 1 else self._head()
        return f'{before}\n    {{"stages": [\n      {stages}\n    ]{_extras_json(simulation)}}}'

    def finish(self, result: Result) -> str:
        fields: dict[str, object] = {"verdict": result.verdict, "steps": result.steps, "complete": result.complete}
        fields |= {"reason": result.reason} if result.reason else {}
        fields |= {} if result.uniform is None else {"uniform": result.uniform}
        if result.cover is not None:
            fields["cover"] = list(map(vars, result.cover))
        tail = json_fields(fields)
        return ("\n  " if self.count else self._head()) + f"],\n{tail}\n}}\n"


class JsonLines(_JsonStages):
    """One simulation on each line."""

    @cached_property
    def _parameters(self) -> str:
        return f', "parameters": {to_json(given)}' if (given := given_parameters(self.scenario)) else ""

    def written(self, simulation: Simulation) -> str:
        stages = ", ".join(self.stages(simulation, self.stage))
        head = f'"format": {self.version}{self._parameters}, "steps": {simulation.steps}'
        return f'{{{head}, "stages": [{stages}]{_extras_json(simulation)}}}\n'


class Csv(Listing):
    """One stage in each row."""

    def _head(self) -> str:
        places = ["simulation", "stage", "loop_to"] if self.options.loop else ["simulation", "stage"]
        signature = self.scenario.signature
        return csv_row([*places, *(signature.keys[entry] for entry in signature.written)]) + "\n"

    def written(self, simulation: Simulation) -> str:
        rows = self.stages(simulation, lambda stage: f",{csv_row(stage.as_dict().values())}" if stage else "")
        loop = "" if simulation.loop_to is None else f",{simulation.loop_to}"
        head = self._head() if self.count == 1 else ""
        return head + "".join(f"{self.count},{number}{loop}{row}\n" for number, row in enumerate(rows))

    def finish(self, result: Result) -> str:
        return "" if self.count else self._head()


class Facts(Listing):
    """Each simulation after the first is a program part of its own, so that two never merge."""

    def written(self, simulation: Simulation) -> str:
        lines = [comment(headline(self.scenario, self.options, simulation.steps, self.noun))]
        if self.count > 1:
            lines = ["", f"#program simulation_{self.count}."]
        for number, stage in enumerate(simulation.stages):
            signature = stage.signature
            for entry, value in zip(signature.entries, stage.relations, strict=True):
                predicate = "rel" if isinstance(entry.owner, Array) else "value"
                lines.append(f"{predicate}({entry_terms(entry)},{value_term(entry.owner, value)},{number}).")
            if signature.transient:
                lines += [f"present({term(name)},{number})." for name in filter(stage.is_present, signature.objects)]
        for step, labels in enumerate(simulation.actions or (), 1):
            lines += [f"fits({action_term(*split_label(label))},{step})." for label in labels]
        if simulation.loop_to is not None:
            lines.append(f"loop_to({simulation.loop_to}).")
        return "\n".join(lines) + "\n"

    def finish(self, result: Result) -> str:
        lines = no_simulation(result.scenario, result.verdict, result.reason).splitlines() if result.reason else []
        return "".join(f"{comment(line)}\n" for line in lines)


FORMATS: dict[str, type[Listing]] = {"json": Json, "jsonl": JsonLines, "csv": Csv, "facts": Facts}
