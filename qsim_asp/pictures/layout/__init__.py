"""Finds shapes whose real geometry has the relations of a simulation.

The shapes of one stage are called a scene. problem.py says which scenes an array needs, and which shapes they share.
arrays.py finds them in three phases:

1. Order (ordering.py). A sketch is a scene in which only the order of the coordinates is right. For points and
   intervals, the relations determine it. For boxes, clingo finds the sketches of all stages at once (boxes.py):
   boxes.lp says which orders are correct, and flaws.lp which are easy to read.
2. Proportions (proportions.py). Least squares keeps that order, makes room for labels, and keeps movement small.
3. Verification (arrays.py). The relations are computed again from the coordinates. If they are wrong, the sketch is
   drawn instead, and if that is wrong too, no shapes are.

Points for a ternary calculus are searched on a grid (ternary.py), and recorded tracks keep their coordinates
(from_tracks.py). Both are verified likewise. Effort is counted in conflicts and iterations, not in seconds, so a
simulation looks the same on every run.
"""
