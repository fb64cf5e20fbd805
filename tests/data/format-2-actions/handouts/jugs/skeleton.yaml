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
