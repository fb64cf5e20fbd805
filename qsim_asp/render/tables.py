"""Describes a calculus as text, for the command `calculus`."""

from ..calculi import laws
from ..calculi.calculus import Calculus
from ..diagnostics.errors import printable
from .columns import table


def describe(calculus: Calculus) -> str:
    """Returns the properties of a calculus, a table of its relations, and its composition table."""
    name, everything = calculus.relations, calculus.everything
    rows = [["relation", "other spellings", "converse", "rank", "neighbours"]]
    for r, relation in enumerate(name):
        near = ", ".join(calculus.names(calculus.neighbours[r] & ~(1 << r))) if calculus.neighbours else "-"
        rank = str(calculus.ranks[r]) if calculus.ranks else "-"
        rows.append(
            [relation, " ".join(calculus.spellings[r]), ", ".join(calculus.names(calculus.converses(r))), rank, near]
        )
    o = "o, " if calculus.arity == 3 else ""
    cells = [[f"Q[{o}a, b]", f"Q[{o}b, c]", f"Q[{o}a, c]"]]
    for first, row in zip(name, calculus.composition, strict=True):
        for s, cell in enumerate(row):
            results = "any" if cell == everything else ", ".join(calculus.names(cell)) or "none"
            cells.append(["" if s else first, name[s], results])
    identity = "It has no identity." if calculus.identity is None else f"The identity is {name[calculus.identity]}."
    triples = sum(cell.bit_count() for row in calculus.composition for cell in row)
    realisable = "realisable" if calculus.realisable else "not known to be realisable"
    facts = [f"{identity} The table has {triples:,} triples.", f"A stage that agrees with the table is {realisable}."]
    if calculus.tractable:
        facts.append(f"Its tractable subclass has {len(calculus.tractable | {0})} sets of relations.")
    if not calculus.neighbours:
        facts.append("It has no neighbourhood, so it serves for single stages only.")
    for quartet in calculus.forbidden:
        never = ", ".join(name[r] for r in quartet)
        facts.append(f"Q[a, b, c], Q[a, b, d], Q[a, c, d] and Q[b, c, d] are never {never}.")
    facts += [f"It breaks {breach}." for breach in laws.breaches(calculus)]
    title = printable(": ".join(filter(None, [calculus.name, calculus.description])))
    composition = table(cells) if laws.has_a_table(calculus) else "Its table rules nothing out.\n"
    return "\n".join([title, "", *facts, "", table(rows), composition])
