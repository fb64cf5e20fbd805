"""The program literals of the atoms that give entries their values, by stage, entry and value."""

from collections.abc import Callable, Iterable, Iterator

from clingo import Symbol

from ..compiler.terms import entry_terms, value_term
from ..language.entries import Array, Entry, Value
from ..language.signature import EntryNumber, Signature
from ..semantics.simulation import Simulation, Stage
from ..sources.errors import ScenarioError

ProgramLiteral = int  # clingo's number for an atom, or its negative for `not` that atom.
Choices = dict[Value, ProgramLiteral]  # The values that one entry can have at one stage.
FACT = 0  # In place of a literal: the atom is true in every model.


class Atoms:
    """Observes the atoms that clingo shows. That is several times cheaper than looking each one up afterwards."""

    def __init__(self, signature: Signature, trusted: bool) -> None:
        """Our own encodings are `trusted` to give each entry one value at each stage."""
        self.signature, self.trusted = signature, trusted
        self.stages: list[list[Choices]] = []
        self.loop_to: dict[int, ProgramLiteral] = {}
        self._strays: list[str] = []
        self._meaning = {
            f"{head},{value_term(entry.owner, value)}": (index, value)
            for index, entry in enumerate(signature.entries)
            for head in [f"{_predicate(entry)}({entry_terms(entry)}"]
            for value in range(len(entry.names))
        }

    @property
    def length(self) -> int:
        """How many stages a simulation has. The one that closes a loop only repeats an earlier one."""
        return len(self.stages) - 1 if self.loop_to else len(self.stages)

    def add_stage(self) -> None:
        self.stages.append([{} for _ in self.signature.entries])

    def output_atom(self, symbol: Symbol, atom: ProgramLiteral) -> None:
        text = str(symbol)
        head, _, stage = text.rpartition(",")
        if meaning := self._meaning.get(head):
            if not self.trusted and stage[:-1] != str(len(self.stages) - 1):
                self._strays.append(text)
                return
            self.stages[int(stage[:-1])][meaning[0]][meaning[1]] = atom
        elif symbol.match("loop_to", 1):
            self.loop_to[symbol.arguments[0].number] = atom

    def require_in_their_own_stage(self) -> None:
        if self._strays:
            message = f"step({len(self.stages) - 1}) defines {self._strays[0]}"
            raise ScenarioError(message, hint="a step may only define its own stage")

    def literals(self, stages: Iterable[int], entries: Iterable[EntryNumber]) -> Iterator[ProgramLiteral]:
        entries = list(entries)
        return (
            lit for stage in stages for entry in entries for lit in self.stages[stage][entry].values() if lit != FACT
        )

    def relations(
        self, stage: int, is_true: Callable[[ProgramLiteral], bool], entries: list[EntryNumber] | None = None
    ) -> tuple[Value, ...]:
        table = self.stages[stage] if entries is None else [self.stages[stage][entry] for entry in entries]
        return tuple([_true_key(choices, is_true) for choices in table])

    def simulation(self, is_true: Callable[[ProgramLiteral], bool]) -> Simulation:
        """The simulation in a model."""
        for stage, table in enumerate(() if self.trusted else self.stages):
            for entry, choices in zip(self.signature.entries, table, strict=True):
                if (found := sum(1 for literal in choices.values() if literal == FACT or is_true(literal))) != 1:
                    what = "relations" if isinstance(entry.owner, Array) else "values"
                    raise ScenarioError(f"with your rules, an answer set gives {entry} {found} {what} at stage {stage}")
        stages = tuple(Stage(self.signature, self.relations(stage, is_true)) for stage in range(self.length))
        return Simulation(stages, _true_key(self.loop_to, is_true) if self.loop_to else None)


def _predicate(entry: Entry) -> str:
    if isinstance(entry.owner, Array):
        return "rel" if len(entry.objects) == 2 else "chosen"
    return "value"


def _true_key(choices: dict[int, ProgramLiteral], is_true: Callable[[ProgramLiteral], bool]) -> int:
    for key, literal in choices.items():
        if literal == FACT or is_true(literal):
            return key
    raise AssertionError("the encodings choose one of these in every model")
