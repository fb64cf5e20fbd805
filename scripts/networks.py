"""Random static networks, for benchmarks and tests. Prints GQR's format.

networks.py CALCULUS COUNT OBJECTS DEGREE LABEL [SEED]

An object has DEGREE edges on average, and a label LABEL relations. This is Nebel's model A.
"""

import random
import sys
from itertools import combinations

from qsim_asp.calculi.catalogue import built_in


def networks(calculus: str, count: int, objects: int, degree: float, label: float, seed: int = 0) -> str:
    relations, dice = built_in(calculus).relations, random.Random(seed)
    pairs, lines = list(combinations(range(objects), 2)), []
    for _ in range(count):
        lines.append(str(objects - 1))
        for a, b in sorted(dice.sample(pairs, min(len(pairs), round(objects * degree / 2)))):
            sure = dice.choice(relations)
            chosen = [r for r in relations if r == sure or dice.random() < (label - 1) / (len(relations) - 1)]
            lines.append(f"{a} {b} ( {' '.join(chosen)} )")
        lines.append(".")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if len(sys.argv) not in (6, 7):
        sys.exit(__doc__)
    name, count, objects, degree, label, *seed = sys.argv[1:]
    print(networks(name, int(count), int(objects), float(degree), float(label), *map(int, seed)), end="")
