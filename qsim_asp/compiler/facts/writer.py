"""Writes an instance as ASP facts. What they mean is said in the encodings alone."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import groupby
from math import comb

from ...calculi import laws
from ...calculi.calculus import members
from ...language.entries import Array, Entry, ValueSet, Variable
from ...language.signature import EntryNumber
from ...semantics.projection import Projection
from ..formulas.graph import FormulaNumber
from ..instance import Instance
from .composition import triple_facts
from .formulas import FormulaFacts
from .size import RULES_PER_VALUE, GroundSize
from .terms import comment, entry_terms, term, tuple_term, value_term

_EMPTY_SECTION = re.compile(r"\n% .*\n(?=\n|\Z)")


def facts(instance: Instance, size: GroundSize, lazy: Container[Array] = ()) -> str:
    """Returns the facts of an instance, and adds to `size` the ground rules that they will cause.

    A search may leave out the triples of the `lazy` arrays.
    """
    scenario = instance.problem.scenario
    lines = [comment(scenario.name)]
    if instance.pruned:
        lines.append("% Pruned: what `possible` and `constant` say is left out of the formulas. Compare --no-prune.")
    lines += ["", " ".join(f"object({term(name)})." for name in scenario.objects)]
    for array in scenario.signature.arrays:
        lines += _calculus(instance, array)
    lines += _domains(instance)
    stages = instance.for_length or instance.reachable[-1:]
    size.add(RULES_PER_VALUE * sum(domain.bit_count() for stage in stages for domain in stage) // len(stages))
    lines += _frames(instance, size)
    formulas = FormulaFacts(instance.problem)
    lines += formulas.lines()
    size.add(sum(formulas.rules(formula) for formula in formulas.depths))
    if theory := instance.problem.actions():
        size.add(sum(2 + len(action.effects) + len(action.moved) for action in theory.actions))
    for array in scenario.signature.arrays:
        if array.calculus.arity == 2:
            lines += triple_facts(instance, array, size, array in lazy)
        else:
            size.add(4 * comb(len(array.objects), 4) * len(array.calculus.relations) ** 2)
    return _EMPTY_SECTION.sub("", "\n".join(lines) + "\n")


def _calculus(instance: Instance, array: Array) -> Iterator[str]:
    """Yields the facts that describe the calculus of an array, such as its relations and their converses."""
    calculus, q = array.calculus, term(array.name)
    name = [term(relation) for relation in calculus.relations]

    def table(predicate: str, values: list[str]) -> str:
        return " ".join(f"{predicate}({q},{r},{value})." for r, value in zip(name, values, strict=True))

    yield from ("", comment(f"The calculus of {array.name}: {calculus.name}"))
    yield " ".join(f"relation({q},{r})." for r in name)
    if calculus.identity is not None:
        yield f"identity({q},{name[calculus.identity]})."
    yield " ".join(f"converse({q},{name[r]},{name[s]})." for r, s in laws.converse_pairs(calculus))
    if calculus.rotation:
        yield table("rotation", [name[s] for s in calculus.rotation])
        for quartet in sorted(laws.forbidden_in_any_order(calculus)):
            yield f"forbidden({q},{','.join(name[r] for r in quartet)})."
    if calculus.ranks:
        yield table("rank", list(map(str, calculus.ranks)))
    for r, near in zip(name, laws.gradual(calculus), strict=True):
        yield " ".join(f"neighbour({q},{r},{name[s]})." for s in members(near))
    is_unread = instance.has_features(array) or (
        instance.pruned and calculus.arity == 2 and not laws.has_a_table(calculus)
    )
    if instance.for_own_rules or not is_unread:
        for _, cell in groupby(laws.triples(calculus), lambda triple: triple[:2]):
            yield " ".join(f"composition({q},{name[r]},{name[s]},{name[u]})." for r, s, u in cell)


def _domains(instance: Instance) -> Iterator[str]:
    """Yields the facts that say which values pruning has left to each entry, and from which stage on."""
    entries = instance.problem.signature.entries
    histories = list(zip(entries, zip(*instance.reachable, strict=True), strict=True))
    constants = instance.constants()
    yield from ("", "% The relations that are possible, and from which stage on")
    for number, (entry, history) in enumerate(histories):
        if isinstance(entry.owner, Array):
            key, binary = entry_terms(entry), len(entry.objects) == 2
            if number in constants:
                yield f"constant({key},{value_term(entry.owner, constants[number])})."
                if not instance.for_own_rules:
                    continue
            if instance.has_features(entry.owner) and not instance.problem.loop:
                yield f"pair({key})."
            else:
                yield " ".join(
                    [f"pair({key})." if binary else f"trio({key}).", *_from_then_on("possible", entry, history)]
                )
    yield from ("", "% The variables, with the values that are allowed, and from which stage on")
    for entry, history in histories:
        if isinstance(entry.owner, Variable):
            key = entry_terms(entry)
            yield " ".join([f"variable({key}).", *_from_then_on("allowed", entry, history)])
            if entry.owner.ordered:
                yield " ".join(f"place({key},{term(value)},{n})." for n, value in enumerate(entry.owner.values))
    yield from ("", "% What has no value without a transient object")
    for number, entry in enumerate(entries):
        if entry.transient and number not in constants:
            yield " ".join(f"needs({_as_entry(entry)},{term(name)})." for name in entry.transient)
    if fixed := dict.fromkeys(entries[index].together for index in instance.held_fixed()):
        yield from ("", "% The objects whose relations never change")
        yield from (f"fixed({tuple_term(objects)})." for objects in fixed)


def _frames(instance: Instance, size: GroundSize) -> Iterator[str]:
    """Yields the facts for frames.lp. A frame matters only until the next one is reached.

    What a frame says gets no cell if the domains make it true at every stage anyway.
    """
    if (timetable := instance.timetable) is None:
        return
    entries, domains = instance.problem.signature.entries, instance.reachable[-1]
    earliest, latest = timetable.earliest(), timetable.latest()
    cells: dict[tuple[EntryNumber, ValueSet], int] = {}
    yield from ("", "% The recording", f"final_frame({len(timetable.frames) - 1}).")
    for number, frame in enumerate(timetable.frames):
        own = [cells.setdefault((e, values & domains[e]), len(cells)) for e, values in frame if domains[e] & ~values]
        yield " ".join(
            [f"window({number},{earliest[number]},{latest[number + 1]}).", *(f"observed({number},{c})." for c in own)]
        )
        size.add_once(len(own) * (1 + latest[number + 1] - earliest[number]))
    for (entry, values), cell in cells.items():
        owner, key = entries[entry].owner, _as_entry(entries[entry])
        yield " ".join(f"cell({cell},{key},{value_term(owner, value)})." for value in members(values))
    yield " ".join(f"gap({first},{second},{steps})." for first, second, steps in timetable.gaps if steps)


def _from_then_on(predicate: str, entry: Entry, history: Sequence[ValueSet]) -> Iterator[str]:
    """Yields a fact for each value of an entry, with the first stage whose domain has it."""
    key = entry_terms(entry)
    for stage, (before, domain) in enumerate(zip([0, *history], history, strict=False)):
        yield from (f"{predicate}({key},{value_term(entry.owner, x)},{stage})." for x in members(domain & ~before))


def _as_entry(entry: Entry) -> str:
    """Returns the two arguments that name an entry in entries.lp."""
    if isinstance(entry.owner, Array):
        return f"{term(entry.owner.name)},{tuple_term(entry.objects)}"
    return f"no(array),{entry_terms(entry)}"


def told_facts(projection: Projection, formulas: Sequence[FormulaNumber]) -> str:
    """Returns the facts for told.lp, which number what a story or a cover is about. `formulas` are its definitions."""
    entries = projection.signature.entries
    terms = {entry: entry_terms(entries[entry]) for entry in projection.entries}
    terms |= {entry: f"formula({formula})" for entry, formula in enumerate(formulas, projection.first_added)}
    return "".join(f"told({entry},{text}).\n" for entry, text in terms.items())
