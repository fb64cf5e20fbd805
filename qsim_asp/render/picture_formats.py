"""The formats svg and html of `solve`. They say the words; pictures/ draws."""

from collections.abc import Callable
from typing import Generic, TypeVar

from ..language.scenario import Scenario
from ..pictures.drawing.cast import Cast, cast
from ..pictures.drawing.markup import Drawing
from ..pictures.drawing.page import page, section
from ..pictures.drawing.storyboard import storyboard
from ..pictures.sheets import sheet
from ..semantics.simulation import Result, Simulation
from ..solver.adapter.monitor import Monitor
from ..solver.options import Options
from ..sources.errors import printable
from .headlines import headline, no_simulation, tally
from .listings import Listing

Picture = TypeVar("Picture", Drawing, str)


class _Pictures(Listing, Generic[Picture]):
    """A picture's head depends on all that is in it, so nothing is written until `finish`, which only joins parts."""

    most = 40
    draw: Callable[[Cast, Monitor], Picture]

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        super().__init__(scenario, options, monitor, several)
        self.pictures: list[Picture] = []
        self._prepared: tuple[Simulation, Picture] | None = None
        self._steps = 0

    def prepare(self, simulation: Simulation) -> None:
        monitor = self.monitor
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
        summary: str
        if self.pictures:
            summary = headline(self.scenario, self.options, self._steps, self.noun) + "."
        else:
            summary = no_simulation(result.scenario, result.verdict, result.reason).rstrip()
        summary = summary.removeprefix(f"{printable(self.scenario.name)}: ")
        count: str = f" {tally(self.count, result)}" if self.several and self.pictures else ""
        return [self.scenario.description, *f"{summary[:1].upper()}{summary[1:]}{count}".splitlines()]


class Storyboards(_Pictures[Drawing]):
    """One SVG file, with a grid of panels for each simulation."""

    draw = staticmethod(storyboard)

    def finish(self, result: Result) -> str:
        return sheet(self.scenario.name, self.lines(result), self.pictures, self.several)


class Page(_Pictures[str]):
    """One web page that plays each simulation."""

    draw = staticmethod(section)

    def finish(self, result: Result) -> str:
        return page(self.scenario.name, self.lines(result), self.pictures)


FORMATS: dict[str, type[Listing]] = {"svg": Storyboards, "html": Page}
