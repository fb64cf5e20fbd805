"""Reads an answer set as a simulation, or says why it is none."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..compiler.terms import entry_terms, term
from ..language.entries import Array, Entry
from ..language.signature import Signature
from ..semantics.simulation import Simulation, Stage
from .answer_sets import AnswerSet


class Defect(NamedTuple):
    """Why an answer set is no simulation."""

    message: str
    atoms: tuple[str, ...]  # Those of the stage at fault.


def reader(signature: Signature, steps: int) -> Callable[[AnswerSet], Simulation | Defect]:
    """It looks at both orders of each pair. A search reads just one, and would never notice a wrong converse."""
    pairs = [
        *signature.entries,
        *(Entry(array, objects[::-1]) for array, objects, _ in signature.entries),
        *(Entry(array, (name, name)) for array in signature.arrays for name in signature.objects),
    ]
    meanings = {
        f"rel({entry_terms(pair)},{term(name)},{stage})": (stage, index, relation)
        for index, pair in enumerate(pairs)
        for relation, name in enumerate(pair.owner.values)
        for stage in range(steps + 1)
    }
    return partial(_read, signature, steps, pairs, meanings)


def _read(
    signature: Signature, steps: int, pairs: list[Entry], meanings: dict[str, tuple[int, int, int]], answer: AnswerSet
) -> Simulation | Defect:
    # These come first, since arguments in the wrong order also leave a pair without a relation.
    if strays := sorted(atom for atom in answer if atom not in meanings):
        return Defect(f"{strays[0]} does not fit rel(Array, Object, Object, Relation, Stage)", tuple(strays))
    table: list[list[list[int]]] = [[[] for _ in pairs] for _ in range(steps + 1)]
    for stage, index, relation in sorted(meanings[atom] for atom in answer):
        table[stage][index].append(relation)
    chosen = len(signature.entries)
    for stage, relations in enumerate(table):
        if fault := next(_faults(pairs, relations, chosen), None):
            return Defect(f"at stage {stage}, {fault}", tuple(sorted(a for a in answer if meanings[a][0] == stage)))
    return Simulation(tuple(Stage(signature, tuple(r for (r,) in relations[:chosen])) for relations in table))


def _faults(pairs: list[Entry], relations: list[list[int]], chosen: int) -> Iterator[str]:
    """The first `chosen` pairs are in the order that a search reads. The next as many are those turned round."""
    for index, ((array, (a, b), _), found) in enumerate(zip(pairs, relations, strict=True)):
        assert isinstance(array, Array), "no exercise has variables"
        calculus, pair = array.calculus, f"{array.name}[{a}, {b}]"
        name = calculus.relations
        if not found:
            yield f"{pair} has no relation"
        elif len(found) > 1:
            yield f"{pair} has {len(found)} relations at once: {', '.join(name[r] for r in found)}"
        elif a == b:
            if calculus.identity is not None and found[0] != calculus.identity:
                yield f"identity fails: {pair} = {name[found[0]]}, not {name[calculus.identity]}"
        elif index >= chosen and found[0] != calculus.converse[original := relations[index - chosen][0]]:
            yield f"converse fails: {array.name}[{b}, {a}] = {name[original]}, but {pair} = {name[found[0]]}"
