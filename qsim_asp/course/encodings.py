"""Grades an encoding: on each of some small scenarios, it must have the simulations that ours has."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from textwrap import fill, indent

from ..compiler.instance import Instance, unpruned
from ..compiler.problem import expand
from ..language.reader import loads, parse_formula
from ..render.columns import table, wrapped
from ..render.story import story
from ..semantics.checker import check
from ..semantics.simulation import Simulation
from ..semantics.truth import holds
from ..solver import encodings
from ..solver.adapter.monitor import Monitor
from ..solver.options import Options, options_from
from ..solver.rules.taken_names import taken_names
from ..sources.errors import plural
from .answer_sets import AnswerSet, answer_sets, blamed_lines
from .answers import Defect, reader
from .exercises import GIVEN, Case, EncodingExercise
from .marks import Mark

# More than any case has of one length. So whoever reaches this many has an extra one among them.
MOST_ANSWER_SETS = 1000


@dataclass(frozen=True)
class _Difference:
    """The smallest answer set on which a submission and the reference disagree, in one case."""

    case: Case
    lengths: range  # Those for which check(t) was grounded. The last is that of the answer set.
    extra: bool
    answer: AnswerSet
    meaning: Simulation | Defect

    def size(self) -> tuple[int, int, int]:
        """Steps, kind, and changes. A defect is the least kind, since it makes every other finding doubtful."""
        if isinstance(self.meaning, Defect):
            return self.lengths[-1], 0, 0
        return self.lengths[-1], 1 if self.extra else 2, self.meaning.changes


def grade(exercise: EncodingExercise, file: str, warn: Callable[[str], None]) -> Mark:
    options, monitor = _options(exercise.name, file), Monitor(tell=warn)
    # Every case loads the same encodings.
    for warning in taken_names(_instance(exercise.cases[0]), options, [options.encodings[exercise.name].source]):
        warn(warning)
    found = [d for case in exercise.cases if (d := next(_differences(exercise.name, case, options, monitor), None))]
    total = len(exercise.cases)
    if not found:
        count = sum(len(sets) for case in exercise.cases for sets in reference(exercise.name, case))
        return Mark(file, "passed", f"the same {count:,} simulations as the reference", "", total, total)
    smallest = min(found, key=lambda difference: difference.size()[:2])  # Of equals, the earlier case is simpler.
    summary, account = _account(smallest, options)
    paragraphs = [
        f"The scenario '{smallest.case.name}':",
        indent(smallest.case.scenario, "    "),
        *account,
        fill(f"Hint: {smallest.case.hint}", 100),
    ]
    if others := [difference.case.name for difference in found if difference is not smallest]:
        paragraphs.append(fill(f"Also wrong: {', '.join(map(repr, others))}.", 100))
    feedback = "\n\n".join(paragraph.rstrip() for paragraph in paragraphs)
    return Mark(file, "failed", summary, feedback, total - len(found), total)


def _options(name: str, file: str) -> Options:
    return options_from(encodings={name: file}, rules=[GIVEN], branching="solver")


@cache
def _instance(case: Case) -> Instance:
    return unpruned(expand(loads(case.scenario)))


@cache
def reference(name: str, case: Case) -> list[set[AnswerSet]]:
    """The answer sets of our own encoding, for each length."""
    options = _options(name, str(encodings.path(name)))
    return list(answer_sets(_instance(case), options, Monitor(), range(case.steps + 1), MOST_ANSWER_SETS))


def _differences(name: str, case: Case, options: Options, monitor: Monitor) -> Iterator[_Difference]:
    """A search grounds check(t) at every stage, and `--steps N` only at the last. An encoding must serve both."""
    instance, expected = _instance(case), reference(name, case)
    runs = [range(case.steps + 1)]
    # Without that part, the two cannot differ.
    if case.steps and "check" in options.encodings[name].source.text:
        runs.append(range(case.steps, case.steps + 1))
    for lengths in runs:
        for steps, given in zip(
            lengths, answer_sets(instance, options, monitor, lengths, MOST_ANSWER_SETS), strict=True
        ):
            if given != expected[steps]:
                extra, read = given - expected[steps], reader(instance.problem.scenario.signature, steps)
                answers = sorted(extra or expected[steps] - given, key=lambda atoms: (len(atoms), sorted(atoms)))
                so_far = range(lengths.start, steps + 1)
                yield min((_Difference(case, so_far, bool(extra), a, read(a)) for a in answers), key=_Difference.size)


def _account(difference: _Difference, options: Options) -> tuple[str, list[str]]:
    """One line, and some paragraphs."""
    case, meaning, instance = difference.case, difference.meaning, _instance(difference.case)
    length = plural(difference.lengths[-1], "step")
    your = "Your"
    if difference.lengths.start > 0:
        your = f"With --steps {case.steps}, which grounds check(t) for the last stage only, your"
    if isinstance(meaning, Defect):
        atoms = "\n".join(wrapped(meaning.atoms)) or "no atom of rel/5 at all"
        return f"an answer set is no simulation: {meaning.message}", [
            f"{your} rules have an answer set of {length} with:",
            indent(atoms, "    "),
            "Each pair needs exactly one relation at each stage, and the pair turned round needs its converse.",
        ]
    shown = indent(_truth_table(case, meaning) if case.rows else story(meaning), "    ")
    if difference.extra:
        violation = check(instance.problem.scenario, meaning)
        return f"an extra simulation: {violation}", [
            f"{your} rules allow this simulation of {length}:",
            shown,
            fill(f"It is wrong at {violation}.", 100),
        ]
    summary = f"a lost simulation in '{case.name}'"
    if lines := blamed_lines(instance, options, difference.lengths, difference.answer):
        blame = f"your constraint on line {' or '.join(map(str, lines))}"
        summary += f", ruled out by {blame}"
        cause = f"It comes back without {blame}."
    else:
        cause = "No single constraint of yours is to blame. Look for an atom that your rules fail to derive."
    return summary, [f"{your} rules lose this simulation of {length}, which breaks no law:", shown, cause]


def _truth_table(case: Case, simulation: Simulation) -> str:
    scenario, stages = _instance(case).problem.scenario, range(len(simulation.stages))
    rows = [
        [text, *(str(holds(parse_formula(text, scenario), simulation, stage)).lower() for stage in stages)]
        for text in case.rows
    ]
    return table([["stage", *map(str, stages)], *rows])
