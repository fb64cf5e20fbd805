"""Words and draws runs for the page, so that an object keeps its colour, its role and its place while a run grows."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..analysis.successors import lasting_scenery
from ..language.scenario import Scenario
from ..language.signature import EntryNumber
from ..pictures.drawing.captions import captions, value_lines
from ..pictures.drawing.figure import Figure, caption_subjects, figure_of, overlapping_scenery
from ..pictures.drawing.page import caption_list
from ..pictures.drawing.palette import colours
from ..pictures.layout.arrays import EarlierLayouts
from ..pictures.layout.geometries import geometry_of
from ..semantics.simulation import Simulation, Stage

_BOXES_AHEAD, _MOST_DRAWN_TOGETHER = 5, 24  # Stages.
_FEW_BOXES = 10


class Appearance:
    """The choices that all pictures and captions of one scenario share.

    A saved picture takes them from what moves in its simulation. A run is not complete yet, so here they come from what
    can move at all. `subjects` has the name of each entry in a caption.
    """

    def __init__(self, scenario: Scenario) -> None:
        signature, self._earlier = scenario.signature, EarlierLayouts(keeps_arrangement=True)
        self._still = still = lasting_scenery(scenario)
        self.subjects = caption_subjects(signature, None, still)
        geometries = (geometry_of(array.calculus) for array in signature.arrays)
        has_boxes = any(geometry and geometry.kind == "boxes" for geometry in geometries)
        self._has_many_boxes = has_boxes and len(signature.objects) > _FEW_BOXES
        indices = [name for variable in signature.variables for group in variable.groups[:1] for name in group]
        self._coloured = [*(name for name in signature.objects if name not in still), *indices]

    def drawn_together(self, now: int, length: int) -> range:
        """Returns the stages of a run that are laid out along with one of them.

        That is the whole run, unless it is long. Many boxes take a long search, so they get just the stage before and
        a few that follow. The earlier layouts hold them in place.
        """
        if self._has_many_boxes:
            return range(max(0, now - 1), min(length, now + _BOXES_AHEAD + 1))
        first = max(0, min(now - 1, length - _MOST_DRAWN_TOGETHER))
        return range(first, min(length, first + _MOST_DRAWN_TOGETHER))

    def figure(self, run: Simulation) -> Figure:
        figure = figure_of(run, self._still, earlier=self._earlier)
        coloured = dict.fromkeys([*self._coloured, *overlapping_scenery(run, self._still)])
        scenery = figure.scenery & self._still or figure.scenery
        return replace(
            figure, scenery=scenery, colours=colours(tuple(figure.colours), coloured), subjects=self.subjects
        )

    def step(self, before: Stage, after: Stage, actions: Sequence[str]) -> str:
        """Returns the HTML that names the actions and the changes of a step."""
        figure = self.figure(Simulation((before, after), actions=(tuple(actions),)))
        return caption_list(captions(figure)[figure.moments[1]])

    def first_stage(self, stage: Stage, entries: Collection[EntryNumber]) -> str:
        """Returns the HTML that gives the values of these entries at a first stage, or else of the first few."""
        figure = self.figure(Simulation((stage,)))
        told = [subject for entry, subject in self.subjects.items() if entry in entries]
        return caption_list(value_lines(figure, told, stage) or captions(figure)[figure.moments[0]])
