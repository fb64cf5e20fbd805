name: A cat leaves the kitchen
description: Every key of a scenario
calculi: {Q: rcc5, Mood: calculus.yaml}
objects: [cat, Küche, bowl]
groups:
  things: [Küche, bowl]
define:
  within(x, y): Q[x, y] = PP
fixed: things
changes: any
initial:
  - within(cat, Küche) and within(bowl, Küche)
invariants:
  no eating: Q[cat, bowl] = disjoint
  indifferent: Mood[Küche, bowl] = same
transitions:
  stays out: Q[cat, Küche] = disjoint -> next Q[cat, Küche] = disjoint
trajectory: >
  Mood[cat, bowl] != fröhlicher until
  (exists x in things. Q[cat, x] = overlap and Mood[cat, x] = same)
goal:
  - Q[cat, Küche] = disjoint and once within(cat, Küche)
  - Mood[cat, bowl] = same
