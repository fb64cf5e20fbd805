name: Water jugs
description: Measure four litres with jugs of three and five
objects: [small, big]
tables:
  capacity[objects]: {small: 3, big: 5}
variables:
  water[objects]: integer 0..5
actions:
  fill(j in objects):
    set:
      water[j]: capacity[j]
  empty(j in objects):
    set:
      water[j]: 0
  pour(a, b in objects):
    when: a != b
    set:
      water[b]: min(capacity[b], water[a] + water[b])
      water[a]: max(0, water[a] + water[b] - capacity[b])
initial: forall j in objects. water[j] = 0
goal: water[big] = 4
