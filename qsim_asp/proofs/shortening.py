"""Leaves out the lemmas of an invariant that its proof can do without."""

from ..solver.atoms import ProgramLiteral
from .cubes import Cube, Traits
from .step import Core, Step
from .work import Work

_MOST_TO_TRY = 40  # Nobody reads a longer invariant.


def shortened(step: Step, traits: Traits, lemmas: list[Cube]) -> Work[list[Cube]]:
    lemmas = sorted(lemmas, key=lambda cube: (len(traits.by_part(cube)), len(cube)))
    fails, *switches = step.switches(1 + len(lemmas))
    cubes = dict(zip(switches, lemmas, strict=True))
    entered = dict(zip(switches, step.switches(len(lemmas)), strict=True))
    # A lemma that is switched on holds before the step. The step `fails` if it enters such a cube, or a bad state.
    for switch, cube in cubes.items():
        step.forbid(
            [switch, step.midway, *(-traits.all[number].before for number in cube)],
            [entered[switch], -switch],
            *([entered[switch], traits.all[number].after] for number in cube),
        )
    step.forbid([fails, -step.is_bad(), *(-atom for atom in entered.values())])

    kept: list[ProgramLiteral] = []
    aims = [step.is_bad()]
    for aim in aims:  # The lemmas that rule out the bad states, those that keep these, and so on.
        core = yield from step.example([*kept, aim, *switches], lambda model: None)
        assert isinstance(core, Core), "the lemmas together are an invariant"
        new = [switch for switch in switches if switch in core.assumptions and switch not in kept]
        kept += new
        aims += [entered[switch] for switch in new]

    before = 0
    while before != len(kept) <= _MOST_TO_TRY:
        before = len(kept)
        for switch in sorted(kept, reverse=True):
            rest = set(kept) - {switch}
            if (yield from step.rules_out(fails, *(each if each in rest else -each for each in switches))):
                kept.remove(switch)
    return [cubes[switch] for switch in sorted(kept)]
