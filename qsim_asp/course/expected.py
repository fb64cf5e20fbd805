"""The simulations that some rules must give: those of the reference, or those that were stored in its place."""

from functools import cache

from ..semantics.simulation import Simulation
from ..solver.adapter.monitor import Monitor
from ..sources.errors import Place, ScenarioError, plural
from .answer_sets import MOST_ANSWER_SETS, answer_sets, options_for
from .answers import Defect, Spelling
from .exercises import DESCRIPTION, Exercise
from .results import Results
from .runs import Run, runs_of

Expected = dict[Run, list[list[Simulation]]]  # For each of the run's lengths.


@cache
def expected(exercise: Exercise) -> Expected:
    runs = [run for check in exercise.checks for run in runs_of(check)]
    if exercise.reference:
        return {run: _of_the_reference(exercise, run) for run in runs}
    with Results.opened(exercise) as (results, stored):
        return {
            run: [[results.simulation(each, run.scenario.signature) for each in length] for length in lengths]
            for run, lengths in zip(runs, stored["runs"], strict=True)
        }


def as_results(exercise: Exercise) -> str:
    results = Results()
    runs = [[list(map(results.numbers, length)) for length in lengths] for lengths in expected(exercise).values()]
    return results.text(exercise, runs=runs)


def _of_the_reference(exercise: Exercise, run: Run) -> list[list[Simulation]]:
    options, spelling, found = options_for(exercise, str(exercise.reference)), Spelling(run), []
    for steps, answers in zip(run.lengths, answer_sets(run, options, Monitor(), run.lengths), strict=True):
        if len(answers) >= MOST_ANSWER_SETS:
            many = f"{MOST_ANSWER_SETS:,} simulations or more of {plural(steps + run.pause, 'step')}"
            hint = "take fewer steps or objects, or constrain its scenario"
            place = Place(str(exercise.folder / DESCRIPTION))
            raise ScenarioError(f"the check '{run.check.name}' has {many}", place, hint)
        meanings = [spelling.read(answer, steps) for answer in sorted(answers, key=sorted)]
        for defect in (each for each in meanings if isinstance(each, Defect)):
            message = f"in the check '{run.check.name}', an answer set is no simulation: {defect.message}"
            raise ScenarioError(message, Place(str(exercise.reference)))
        found.append([each for each in meanings if isinstance(each, Simulation)])
    return found
