"""Writes an instance as ASP facts. What they mean is said in the encodings alone."""

import re
from collections.abc import Iterator
from itertools import groupby
from math import comb

from ..calculi import laws
from ..calculi.calculus import members
from ..language.signature import Array
from .condensed import is_condensed
from .formula_facts import FormulaFacts
from .instance import Instance
from .size import GroundSize
from .terms import comment, entry_terms, term
from .triples import triple_facts

_RULES_PER_RELATION = 6  # The choice, neighbourhood, and the sets that the relation belongs to.
_EMPTY_SECTION = re.compile(r"\n% .*\n(?=\n|\Z)")


def facts(instance: Instance, size: GroundSize) -> str:
    """Adds to `size` the ground rules that these facts will cause."""
    scenario = instance.problem.scenario
    lines = [comment(scenario.name)]
    if instance.pruned:
        lines.append("% Pruned: what `possible` and `constant` say is left out of the formulas. Compare --no-prune.")
    lines += ["", " ".join(f"object({term(name)})." for name in scenario.objects)]
    for array in scenario.signature.arrays:
        lines += _calculus(instance, array)
    lines += _domains(instance)
    size.add(_RULES_PER_RELATION * sum(domain.bit_count() for domain in instance.waves[-1]))
    formulas = FormulaFacts(instance.problem)
    lines += formulas.lines()
    size.add(sum(formulas.rules(formula) for formula in formulas.depths))
    for array in scenario.signature.arrays:
        if array.calculus.arity == 2:
            lines += triple_facts(instance, array, size)
        else:
            size.add(4 * comb(len(scenario.objects), 4) * len(array.calculus.relations) ** 2)
    return _EMPTY_SECTION.sub("", "\n".join(lines) + "\n")


def _calculus(instance: Instance, array: Array) -> Iterator[str]:
    calculus, q = array.calculus, term(array.name)
    name = [term(relation) for relation in calculus.relations]

    def table(predicate: str, values: list[str]) -> str:
        return " ".join(f"{predicate}({q},{r},{value})." for r, value in zip(name, values, strict=True))

    yield from ("", comment(f"The calculus of {array.name}: {calculus.name}"))
    yield " ".join(f"relation({q},{r})." for r in name)
    yield f"identity({q},{name[calculus.identity]})."
    yield table("converse", [name[s] for s in calculus.converse])
    if calculus.rotation:
        yield table("rotation", [name[s] for s in calculus.rotation])
        for quartet in sorted(laws.forbidden_in_any_order(calculus)):
            yield f"forbidden({q},{','.join(name[r] for r in quartet)})."
    if calculus.ranks:
        yield table("rank", list(map(str, calculus.ranks)))
    for r, near in zip(name, laws.gradual(calculus), strict=True):
        yield " ".join(f"neighbour({q},{r},{name[s]})." for s in members(near))
    if not is_condensed(instance, array):
        for _, cell in groupby(laws.triples(calculus), lambda triple: triple[:2]):
            yield " ".join(f"composition({q},{name[r]},{name[s]},{name[u]})." for r, s, u in cell)


def _domains(instance: Instance) -> Iterator[str]:
    entries = instance.problem.signature.entries
    names = {array.name: list(map(term, array.calculus.relations)) for array in instance.problem.signature.arrays}
    yield from ("", "% The relations that are possible, and from which stage on")
    for entry, *history in zip(entries, *instance.waves, strict=True):
        key, relations, binary = entry_terms(entry), names[entry.array.name], len(entry.objects) == 2
        if binary and instance.pruned and history[-1].bit_count() == 1:
            yield f"constant({key},{relations[history[-1].bit_length() - 1]})."
            continue
        line = [f"pair({key})." if binary else f"trio({key})."]
        for stage, (before, domain) in enumerate(zip([0, *history], history, strict=False)):
            line += [f"possible({key},{relations[r]},{stage})." for r in members(domain & ~before)]
        yield " ".join(line)
    if fixed := dict.fromkeys(entries[index].objects for index in instance.held_fixed()):
        yield from ("", "% The objects whose relations never change")
        yield from (f"fixed(({','.join(map(term, objects))}))." for objects in fixed)
