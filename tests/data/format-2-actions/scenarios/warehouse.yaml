name: Warehouse
description: Two robots each fetch a box from the aisle between the shelves
objects: [r1, r2]
tables:
  shelf[0..4, 0..4]: [[1, 1], [2, 1], [3, 1], [1, 3], [2, 3], [3, 3]]
  home[objects]: {r1: 0, r2: 4}
  box[objects]: {r1: 3, r2: 1}
variables:
  x[objects]: 0..4
  y[objects]: 0..4
define:
  in_aisle(r, column): x[r] = column and y[r] = 2
  at_home: forall r in objects. x[r] = home[r] and y[r] = 2
initial: at_home
invariants:
  shelves: forall r in objects. not shelf[x[r], y[r]]
  no collision: x[r1] != x[r2] or y[r1] != y[r2]
transitions:
  no diagonal: forall r in objects. abs(next x[r] - x[r]) + abs(next y[r] - y[r]) <= 1
  no swap: not (next x[r1] = x[r2] and next y[r1] = y[r2] and next x[r2] = x[r1] and next y[r2] = y[r1])
goal: at_home and forall r in objects. once in_aisle(r, box[r])
picture:
  grid: {x: x, y: y, blocked: shelf}
