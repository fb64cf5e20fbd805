# A simulation that never ends. Run it with:  qsim-asp solve juggler --loop
name: A juggler
description: Two hands keep three balls going round (use --loop)
calculus: rcc8
objects: [left, right, red, green, blue]

groups:
  hands: [left, right]
  balls: [red, green, blue]

define:
  holds(h, b): Q[h, b] = meet

initial: holds(left, red) and holds(right, green)

invariants:
  hands stay apart: Q[left, right] = disjoint
  balls never collide: forall a, b in balls. a != b -> Q[a, b] = disjoint
  balls are solid: forall h in hands. forall b in balls. Q[h, b] in {disjoint, meet}
  one hand per ball: forall b in balls. not (holds(left, b) and holds(right, b))
  one ball per hand: forall h in hands. forall a, b in balls. holds(h, a) and holds(h, b) -> a = b

transitions:
  a ball flies from hand to hand: >
    forall b in balls. forall g, h in hands. g != h and holds(g, b) -> next not holds(h, b)
  a hand throws before it catches: >
    forall h in hands. forall a, b in balls. a != b and holds(h, a) -> next not holds(h, b)

trajectory:
  every ball keeps changing hands: forall b in balls. forall h in hands. always eventually holds(h, b)
