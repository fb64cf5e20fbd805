name: Passing in a corridor
description: Two people walk towards each other, pass, and walk on
calculi: {Q: qtc, Along: point}
objects: [ann, bob]
initial: Q[ann, bob] = steady and Along[ann, bob] = less
invariants:
  nobody turns round before they pass: Along[ann, bob] = less -> Q[ann, bob] in {--, -0, 0-, 00}
  side by side, neither gets nearer: Along[ann, bob] = equal -> Q[ann, bob] = steady
  nor afterwards: Along[ann, bob] = greater -> Q[ann, bob] in {++, +0, 0+, 00}
transitions:
  it takes a move to draw level: Along[ann, bob] = less and Q[ann, bob] = steady -> unchanged Along[ann, bob]
  and to part: Along[ann, bob] = equal -> unchanged Along[ann, bob] or next Q[ann, bob] != steady
goal: Q[ann, bob] = diverge
