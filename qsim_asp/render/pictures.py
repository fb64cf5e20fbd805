"""Simulations and calculi as pictures."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from ..calculi.calculus import Calculus
from ..language.scenario import Scenario
from ..semantics.simulation import Result, Simulation
from ..solver.monitor import Monitor
from ..solver.options import Options
from ..sources.errors import printable
from .drawing.cast import Cast, cast
from .drawing.markup import Drawing, document, paragraph, stacked
from .drawing.neighbourhoods import neighbourhood_graph
from .drawing.page import page, section
from .drawing.palette import TEXT
from .drawing.storyboard import storyboard
from .headlines import headline, length, no_simulation, tally
from .listings import Listing

Picture = TypeVar("Picture", Drawing, str)
_MOST_IN_A_NOTEBOOK = 3


class _Pictures(Listing, Generic[Picture]):
    """A picture's head depends on all that is in it, so nothing is written until `finish`, which only joins parts."""

    most = 40
    draw: Callable[[Cast, Monitor], Picture]

    def __init__(self, scenario: Scenario, options: Options, several: bool) -> None:
        super().__init__(scenario, options, several)
        self.pictures: list[Picture] = []
        self._prepared: tuple[Simulation, Picture] | None = None
        self._steps = 0

    def prepare(self, simulation: Simulation) -> None:
        monitor = self.options.monitor
        monitor.activity = f"drawing simulation {self.count + 1}"
        self._prepared = simulation, self.draw(cast(simulation, self.scenario.fixed_objects(), self.told), monitor)

    def written(self, simulation: Simulation) -> str:
        if self._prepared is None or self._prepared[0] is not simulation:
            self.prepare(simulation)
        assert self._prepared
        self.pictures.append(self._prepared[1])
        self._steps = simulation.steps
        return ""

    def lines(self, result: Result) -> list[str]:
        """What stands under the scenario's name."""
        if self.pictures:
            summary = headline(self.scenario, self.options, self._steps) + "."
        else:
            summary = no_simulation(result.scenario, result.verdict, result.reason).rstrip()
        summary = summary.removeprefix(f"{printable(self.scenario.name)}: ")
        count = f" {tally(self.count, result)}" if self.several and self.pictures else ""
        return [self.scenario.description, summary[:1].upper() + summary[1:] + count]


class Storyboards(_Pictures[Drawing]):
    draw = staticmethod(storyboard)

    def finish(self, result: Result) -> str:
        return _sheet(self.scenario.name, self.lines(result), self.pictures, self.several)


class Page(_Pictures[str]):
    draw = staticmethod(section)

    def finish(self, result: Result) -> str:
        return page(self.scenario.name, self.lines(result), self.pictures)


FORMATS: dict[str, type[Listing]] = {"svg": Storyboards, "html": Page}


def _sheet(name: str, lines: Sequence[str], boards: Sequence[Drawing], numbered: bool) -> str:
    width = max([560, *(board.width for board in boards)])
    parts = [stacked([paragraph(name, width, TEXT, 22, "bold"), *(paragraph(s, width, size=14) for s in lines)], 2)]
    for number, board in enumerate(boards, 1):
        title = paragraph(f"Simulation {number}", width, TEXT, 17, "bold")
        parts.append(stacked([title, board], 8) if numbered else board)
    return document(stacked(parts, 16), name)


def of_simulation(simulation: Simulation) -> str:
    title = f"A simulation of {length(simulation.steps, simulation.loop_to is not None)}"
    return document(storyboard(cast(simulation), Monitor()), title)


def of_result(result: Result) -> str:
    if not result.simulations:
        return _sheet(no_simulation(result.scenario, result.verdict, result.reason), [], [], False)
    first, total = result.simulations[0], len(result.simulations)
    boards = [storyboard(cast(each), Monitor()) for each in result.simulations[:_MOST_IN_A_NOTEBOOK]]
    lines = [f"{length(first.steps, first.loop_to is not None)}."]
    if total > 1:
        excerpt = f" These are the first {len(boards)}." if total > len(boards) else ""
        lines.append(tally(total, result) + excerpt)
    return _sheet(result.scenario, lines, boards, total > 1)


def neighbourhood(calculus: Calculus) -> str:
    return document(neighbourhood_graph(calculus), f"The neighbourhood graph of {calculus.name}")
