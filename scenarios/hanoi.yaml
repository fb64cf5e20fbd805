name: Towers of Hanoi
description: A tower of discs moves to another peg (use -c n=5 for five)
parameters: {n: 3}
objects: [disc1..n]                 # From the smallest to the largest.
variables:
  peg[objects]: [left, middle, right]

initial: forall d in objects. peg[d] = left
transitions:
  one at a time: at most 1 d in objects. not unchanged peg[d]
  no smaller disc is in the way: >
    forall d, e in objects. e < d and not unchanged peg[d] -> peg[e] != peg[d] and peg[e] != next peg[d]
goal: forall d in objects. peg[d] = right
