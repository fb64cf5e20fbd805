# Two aspects of the same objects: where they are, and how large. Ordinary formulas link the two.
name: Nesting boxes
description: Three boxes are packed into one another, and only their sizes tell in which order
calculi: {Q: rcc8, Size: point}
objects: [red, green, blue]

define:
  within(x, y): Q[x, y] in {inside, coveredby}

initial:
  - forall x, y in objects. x != y -> Q[x, y] = disjoint

invariants:
  boxes are rigid: Size[green, red] = less and Size[red, blue] = less
  only the smaller fits in: forall x, y in objects. within(x, y) -> Size[x, y] = less
  only equal sizes coincide: forall x, y in objects. Q[x, y] = equal -> Size[x, y] = equal

goal:
  all packed: forall x, y in objects. x != y -> Q[x, y] in {inside, contains}
