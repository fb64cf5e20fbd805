# A lift for two takes five passengers to their floors. Place 0 is the inside of the lift.
objects: [p1..5]
tables:
  origin[objects]: {p1: 1, p2: 6, p3: 2, p4: 5, p5: 3}
  target[objects]: {p1: 6, p2: 1, p3: 5, p4: 2, p5: 1}
variables:
  floor: 1..6
  at[objects]: integer 0..6
actions:
  up: {when: floor < 6, set: {floor: floor + 1}}
  down: {when: floor > 1, set: {floor: floor - 1}}
  enter(p in objects): {when: "at[p] = floor and at most 1 q in objects. at[q] = 0", set: {"at[p]": 0}}
  leave(p in objects): {when: "at[p] = 0", set: {"at[p]": floor}}
initial: floor = 3 and forall p in objects. at[p] = origin[p]
goal: forall p in objects. at[p] = target[p]
