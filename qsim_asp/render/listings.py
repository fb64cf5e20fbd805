"""The formats of `solve`. Each writes one simulation at a time, and is well formed wherever the listing ends."""

from collections.abc import Callable
from functools import cache, cached_property
from operator import getitem

from ..compiler.facts.terms import action_term, comment, entry_terms, term, value_term
from ..diagnostics.errors import plural
from ..diagnostics.monitor import Monitor
from ..language.entries import Array
from ..language.formulas import split_label
from ..language.scenario import Scenario
from ..language.signature import EntryNumber
from ..semantics.projection import Projection
from ..semantics.simulation import Result, Simulation, Stage, format_for
from ..semantics.stored import given_parameters
from ..semantics.stories import Move, first_difference, moves, without_pauses
from ..solver.options import Options
from .headlines import headline, no_simulation, tally
from .quoting import csv_row, json_fields, to_json
from .story import Marks, frame_marks, story


class Listing:
    """Call `prepare` and `add` for each simulation and then `finish`, and write out what they return."""

    most: int | None = None  # How many simulations the format can hold.
    noun = "simulation"  # What a headline calls one.

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        self.scenario, self.options, self.monitor, self.several = scenario, options, monitor, several
        self.count = 0
        self._latest: dict[int, tuple[Stage, str]] = {}

    @property
    def title(self) -> str:
        """The word that stands before the number of each simulation."""
        return "Story" if self.options.stories else "Simulation"

    @cached_property
    def projection(self) -> Projection:
        return self.options.projection(self.scenario)

    @property
    def entries(self) -> list[EntryNumber]:
        """The entries that tell simulations apart, once the projection has extended these."""
        return self.projection.entries

    @cached_property
    def told(self) -> set[int] | None:
        """The entries to show, or None for all."""
        return set(self.entries) if self.options.project else None

    def prepare(self, simulation: Simulation) -> None:
        """Does the slow part of the work, during which `finish` may be called from another thread."""

    def add(self, simulation: Simulation) -> str:
        self.count += 1
        return self.written(simulation)

    def written(self, simulation: Simulation) -> str:
        raise NotImplementedError

    def finish(self, result: Result) -> str:
        return ""

    def stages(self, simulation: Simulation, write: Callable[[Stage], str]) -> list[str]:
        """Successive simulations share most of their stages, so each position remembers its last text."""
        for number, stage in enumerate(simulation.stages):
            if number not in self._latest or self._latest[number][0] is not stage:
                self._latest[number] = stage, write(stage)
        return [self._latest[number][1] for number in range(len(simulation.stages))]


class Text(Listing):
    """Each simulation by what changes. Of several, each says where it parts from the one before, or what it adds."""

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        super().__init__(scenario, options, monitor, several)
        self._previous: Simulation | None = None
        self._shown: set[Move] = set()

    def written(self, simulation: Simulation) -> str:
        options, head = self.options, ""
        if self.count == 1:
            least = f", and at best {plural(simulation.changes, 'change')}" if options.fewest_changes else ""
            if least and options.lengths:
                least = ", each with the fewest changes for its length"
            head = f"{headline(self.scenario, options, simulation.steps)}{least}.\n"
        steps = f", of {plural(simulation.steps, 'step')}" if options.lengths and not options.stories else ""
        simulation = self.projection.extended(simulation)
        if options.stories:
            simulation = without_pauses(simulation, self.entries)
        unit = "event" if options.stories else "step"
        remark, marks = self._news(simulation) if options.cover else self._parting(simulation, unit)
        seen = frame_marks(simulation, self.scenario)
        marks = {key: ", ".join(filter(None, (seen.get(key), marks.get(key)))) for key in {*seen, *marks}}
        title = f"{self.title} {self.count}{steps}{remark}\n" if self.several else ""
        return f"{head}\n{title}{story(simulation, self.scenario.fixed_objects(), self.told, unit, marks)}"

    def _news(self, simulation: Simulation) -> tuple[str, Marks]:
        new = set(moves(simulation, self.entries)) - self._shown
        marks: Marks = {
            (number, entry): "new"
            for number, (before, after) in enumerate(simulation.transitions() if self._shown else (), 1)
            for entry in self.entries
            if (entry, before.relations[entry], after.relations[entry]) in new
        }
        self._shown |= new
        return f", which {'adds' if self.count > 1 else 'shows'} {plural(len(new), 'change')}", marks

    def _parting(self, simulation: Simulation, unit: str) -> tuple[str, Marks]:
        previous, self._previous = self._previous, simulation
        if previous is None:
            return "", {}
        number = first_difference(previous, simulation, self.entries)
        if number == 0:
            return ", which begins otherwise than the one before", {}
        if number > previous.steps and simulation.loop_to is None:
            return ", which goes on where the one before ends", {}
        if number > simulation.steps:
            return ", which is the beginning of the one before", {}
        return f", which first differs from the one before in {unit} {number}", {(number, None): "first difference"}

    def finish(self, result: Result) -> str:
        if not self.count:
            return no_simulation(result.scenario, result.verdict, result.reason)
        return f"\n{tally(self.count, result, self.options)}\n" if self.several else ""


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


FORMATS: dict[str, type[Listing]] = {"text": Text, "json": Json, "jsonl": JsonLines, "csv": Csv, "facts": Facts}
