"""Maps between clingo's atoms and the values of entries, and reads a simulation from a model.

An entry is one thing that has a value at each stage, such as the relation Q[a, b] or a variable.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from clingo import Model, Symbol

from ..compiler.facts.terms import atom_opening, value_term
from ..diagnostics.errors import ScenarioError
from ..language.entries import Array, Value
from ..language.signature import EntryNumber, Signature
from ..semantics.simulation import Simulation, Stage

ProgramLiteral = int  # clingo's number for an atom, or its negative for `not` that atom.
Choices = dict[Value, ProgramLiteral]  # The values that one entry can have at one stage.
FACT = 0  # In place of a literal: the atom is true in every model.


class Atoms:
    """A ground program observer that records the program literal of each value of each entry at each stage.

    It parses the shown atoms only on demand, since a plain search never needs most of them.
    """

    def __init__(self, signature: Signature, trusted: bool) -> None:
        """Starts without any stage.

        `trusted` says that only our encodings are loaded, which give each entry exactly one value at each stage.
        Otherwise each model is checked for that.
        """
        self.signature, self.trusted = signature, trusted
        self._shown: list[list[tuple[Symbol, ProgramLiteral]]] = [[]]  # By the base part, and by each stage since.
        self._stages: list[list[Choices]] = []
        self._loop_to: dict[int, ProgramLiteral] = {}
        self._count = 0
        self._entries = {
            atom_opening(entry): (number, entry.owner.name) for number, entry in enumerate(signature.entries)
        }
        self._values = {
            owner.name: {value_term(owner, value): value for value in range(len(owner.values) + 1)}
            for owner in (*signature.owners.values(), signature.presence)
        }
        self._remembered = cache(self._meaning)  # Successive models share most of their atoms.

    def add_stage(self) -> None:
        """Notes that the atoms which clingo reports from now on belong to the next stage."""
        self._count += 1
        self._shown.append([])

    def output_atom(self, symbol: Symbol, atom: ProgramLiteral) -> None:
        """Records a shown atom. clingo calls this while it grounds."""
        self._shown[-1].append((symbol, atom))

    def _meaning(self, symbol: Symbol) -> tuple[str, EntryNumber, Value] | None:
        """Returns the stage (as text), the entry and the value that an atom states, or None for any other atom."""
        parts = str(symbol).rsplit(",", 2)
        if len(parts) == 3 and (known := self._entries.get(parts[0])):
            number, owner = known
            if (value := self._values[owner].get(parts[1])) is not None:
                return parts[2][:-1], number, value
        return None

    @property
    def stages(self) -> list[list[Choices]]:
        """For each stage and each entry, the literal of each value that it can have."""
        self.catch_up()
        return self._stages

    @property
    def loop_to(self) -> dict[int, ProgramLiteral]:
        """For each stage to which a lasso can return, the literal which says that it does. Empty without --loop."""
        self.catch_up()
        return self._loop_to

    @property
    def length(self) -> int:
        """The number of stages of a simulation.

        The stage that closes a loop repeats an earlier one, and is not counted.
        """
        return self._count - 1 if self.loop_to else self._count

    def catch_up(self) -> None:
        """Parses the atoms that were grounded since the last call into `stages` and `loop_to`.

        Raises ScenarioError if the user's rules for one step define a value at another stage.
        """
        while len(self._stages) < self._count:
            self._stages.append([{} for _ in self.signature.entries])
        for stage, shown in enumerate(self._shown, self._count - len(self._shown)):
            for symbol, atom in shown:
                if meaning := self._meaning(symbol):
                    if stage < 0 or meaning[0] != str(stage):
                        hint = "a step may only define its own stage"
                        raise ScenarioError(f"step({stage}) defines {symbol}", hint=hint)
                    self._stages[stage][meaning[1]][meaning[2]] = atom
                elif symbol.match("loop_to", 1):
                    self._loop_to[symbol.arguments[0].number] = atom
        self._shown = [[]]

    def literals(self, stages: Iterable[int], entries: Iterable[EntryNumber]) -> Iterator[ProgramLiteral]:
        """Yields the literals of all values of these entries at these stages, except for facts."""
        entries, table = list(entries), self.stages
        return (lit for stage in stages for entry in entries for lit in table[stage][entry].values() if lit != FACT)

    def relations(
        self, stage: int, is_true: Callable[[ProgramLiteral], bool], entries: list[EntryNumber] | None = None
    ) -> tuple[Value, ...]:
        """Returns the values that a model gives to the entries at a stage, by default to all of them."""
        table = self.stages[stage]
        chosen = table if entries is None else [table[entry] for entry in entries]
        return tuple([_true_key(choices, is_true) for choices in chosen])

    def simulation(self, model: Model) -> Simulation:
        """Returns the simulation that a model stands for."""
        if not self.trusted:
            return self._checked(model.is_true)
        rows = [[0] * len(self.signature.entries) for _ in range(self._count)]
        loop_to = None
        for symbol in model.symbols(shown=True):
            if meaning := self._remembered(symbol):
                rows[int(meaning[0])][meaning[1]] = meaning[2]
            elif symbol.match("loop_to", 1):
                loop_to = symbol.arguments[0].number
        stages = tuple(Stage(self.signature, tuple(row)) for row in rows)
        return Simulation(stages) if loop_to is None else Simulation(stages[:-1], loop_to)

    def _checked(self, is_true: Callable[[ProgramLiteral], bool]) -> Simulation:
        """Reads a simulation, and raises ScenarioError if the model gives an entry no value or several."""
        for stage, table in enumerate(self.stages):
            for entry, choices in zip(self.signature.entries, table, strict=True):
                if (found := sum(1 for literal in choices.values() if literal == FACT or is_true(literal))) != 1:
                    what = "relations" if isinstance(entry.owner, Array) else "values"
                    raise ScenarioError(f"with your rules, an answer set gives {entry} {found} {what} at stage {stage}")
        stages = tuple(Stage(self.signature, self.relations(stage, is_true)) for stage in range(self.length))
        return Simulation(stages, _true_key(self.loop_to, is_true) if self.loop_to else None)


def _true_key(choices: dict[int, ProgramLiteral], is_true: Callable[[ProgramLiteral], bool]) -> int:
    """Returns the first key whose literal is true."""
    for key, literal in choices.items():
        if literal == FACT or is_true(literal):
            return key
    raise AssertionError("the encodings choose one of these in every model")
