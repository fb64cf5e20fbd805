"""A scenario as it has been read and checked, with its constraints."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple, Protocol

from ..diagnostics.errors import Place
from ..files.text import Source
from .entries import Table, Value
from .formulas import Action, Apply, Definition, Formula, Operator, Step
from .recording import Recording
from .signature import EntryNumber, Signature


class Section(StrEnum):
    """Where a constraint stands, which says at which stages it must hold."""

    INITIAL = "initial"
    INVARIANTS = "invariants"
    TRANSITIONS = "transitions"
    TRAJECTORY = "trajectory"
    GOAL = "goal"
    FAIRNESS = "fairness"


GOAL_SECTIONS = (Section.GOAL, Section.TRAJECTORY)  # They say what a simulation must reach.


def line_in(line: int | None, included_from: str | None) -> str:
    return f"line {line} of {included_from}" if included_from else f"line {line}"


@dataclass(frozen=True)
class Constraint:
    """A formula of the scenario, and where it must hold."""

    section: Section
    label: str  # The user's label, or else the formula's text.
    formula: Formula
    place: Place
    included_from: str | None = None  # The file, if it is not the scenario's own.
    is_possibly: bool = False  # For a property: whether it claims the formula of some simulation, and not of all.

    @property
    def key(self) -> str:
        """The key of the scenario under which it stands."""
        return "actions" if isinstance(self.formula, Step) else self.section

    def __str__(self) -> str:
        line = f", {line_in(self.place.line, self.included_from)}" if self.place.line else ""
        return f"'{self.label}' ({self.key}{line})"


class Motion(NamedTuple):
    """A rule about which entries may change in a step: `fixed` with its objects, `one` or `continuous`."""

    rule: str
    label: str
    place: Place
    objects: frozenset[str] = frozenset()
    included_from: str | None = None

    @property
    def section(self) -> str:
        """The key of the scenario that states the rule."""
        return "fixed" if self.rule == "fixed" else "changes"

    def __str__(self) -> str:
        return f"'{self.label}' ({line_in(self.place.line, self.included_from)})"


class HasValues(Protocol):
    """A stage, as far as a scenario needs to know it."""

    @property
    def relations(self) -> tuple[Value, ...]: ...


class Beginning(NamedTuple):
    """The stages that every simulation must begin with, each as the values of its entries."""

    stages: tuple[tuple[Value, ...], ...]
    fewest_steps: int  # Of a simulation.
    condition: Formula | None  # It must hold at the stage `at`.
    at: int


class Origin(NamedTuple):
    """What it takes to read a scenario again. That is needed when tracks bring objects of their own."""

    source: Source
    path: Path | None
    parameters: dict[str, int]


@dataclass(frozen=True)
class Scenario:
    """Objects, and the constraints on how their relations evolve. `load` and `loads` make one."""

    name: str
    signature: Signature = field(repr=False)
    objects_place: Place = field(repr=False)
    description: str = field(default="", repr=False)
    groups: tuple[tuple[str, tuple[str, ...]], ...] = field(default=(), repr=False)
    parameters: tuple[tuple[str, int], ...] = field(default=(), repr=False)
    variable_places: tuple[tuple[str, Place], ...] = field(default=(), repr=False)
    definitions: tuple[Definition, ...] = field(default=(), repr=False)
    tables: tuple[Table, ...] = field(default=(), repr=False)
    actions: tuple[Action, ...] = field(default=(), repr=False)  # They bind through a `Step` among the constraints.
    constraints: tuple[Constraint, ...] = field(default=(), repr=False)
    properties: tuple[Constraint, ...] = field(default=(), repr=False)  # For `verify`. Nothing imposes them.
    motions: tuple[Motion, ...] = field(default=(), repr=False)
    recording: Recording | None = field(default=None, repr=False)  # Only simulations that explain it count.
    beginning: Beginning | None = field(default=None, repr=False)  # Only simulations that begin so count.
    origin: Origin | None = field(default=None, repr=False, compare=False)
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)
    files: tuple[Path, ...] = field(default=(), repr=False, compare=False)  # All that were read for it.

    @property
    def objects(self) -> tuple[str, ...]:
        return self.signature.objects

    def without_goal(self) -> "Scenario":
        """Returns the scenario without its goal and its trajectory."""
        return replace(self, constraints=tuple(c for c in self.constraints if c.section not in GOAL_SECTIONS))

    def has_a_goal(self) -> bool:
        """Returns whether there is a goal or a trajectory for `without_goal` to set aside."""
        return any(constraint.section in GOAL_SECTIONS for constraint in self.constraints)

    def after(
        self,
        stages: Sequence[HasValues],
        condition: Formula | None = None,
        needs_a_step: bool = False,
        at: int | None = None,
    ) -> "Scenario":
        """Returns the scenario whose simulations begin with these stages, and with `needs_a_step` have one more.

        The `condition` must hold at the stage `at`. By default that is the last one given, or else stage 0.
        """
        last = max(len(stages) - 1, 0)
        fewest_steps = len(stages) if needs_a_step else last
        beginning = Beginning(
            tuple(each.relations for each in stages), fewest_steps, condition, last if at is None else at
        )
        return replace(self, beginning=beginning if stages or condition else None)

    def goal(self) -> Formula:
        """Returns the whole goal as one formula. Without a goal, that is `true`."""
        return Apply(Operator.AND, tuple(c.formula for c in self.constraints if c.section is Section.GOAL))

    def requiring(self, formula: Formula, label: str, section: Section = Section.TRAJECTORY) -> "Scenario":
        """Returns the scenario with one more constraint, which stands in no file."""
        return replace(self, constraints=(*self.constraints, Constraint(section, label, formula, Place("<formula>"))))

    def fixed_objects(self) -> frozenset[str]:
        return next((motion.objects for motion in self.motions if motion.rule == "fixed"), frozenset())

    def fixed_entries(self) -> list[EntryNumber]:
        """Returns the relations that never change, because all their objects are fixed."""
        fixed = self.fixed_objects()
        relations = (number for array in self.signature.arrays for number in self.signature.span(array))
        return [number for number in relations if fixed.issuperset(self.signature.entries[number].objects)]


def included_file(scenario: Scenario, place: Place) -> str | None:
    """Returns the name of the place's file if the scenario includes that file, and None for its own."""
    is_own = scenario.origin is None or place.file == scenario.origin.source.name
    return None if is_own else place.file
