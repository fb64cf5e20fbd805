name: Two jugs
objects: [small, big]
tables:
  capacity[objects]: {small: 2, big: 3}
variables:
  water[objects]: integer 0..3
initial: forall j in objects. water[j] = 0
goal: water[big] = 1
actions:
  fill(j in objects):
    set:
      water[j]: capacity[j]
  pour(a, b in objects):
    when: a != b
    set:
      water[b]: min(capacity[b], water[a] + water[b])
      water[a]: max(0, water[a] + water[b] - capacity[b])
