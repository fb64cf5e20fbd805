"""Shapes whose real geometry has the relations of a simulation.

1. Order (sketches.py). For marks, bars and compass points, the relations give the order of all ends. For boxes, clingo
   finds one for all stages at once: boxes.lp says which orders are true, and flaws.lp which are easy to read.
2. Proportions (proportions.py). Springs keep that order, make room for labels, and keep movement small.
3. Reading back (films.py). Shapes that fail it give way to the bare order, and that to no shapes at all.

Points for a ternary calculus are searched on a grid instead (triangles.py), and read back likewise. Effort is counted
in conflicts and rounds, not in seconds, so a simulation looks the same on every run.
"""
