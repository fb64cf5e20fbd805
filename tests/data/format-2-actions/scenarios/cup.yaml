name: Cup
calculus: rcc5
objects: [hand, cup]
transient: [cup]
variables:
  holding: boolean
  heat: integer -1..1
concurrency: any
actions:
  reach: {moves: [hand]}
  grasp: {when: "Q[hand, cup] = overlap", set: {holding: true}}
  cool: {set: {heat: heat - 1}}
initial: Q[hand, cup] = disjoint and not holding and heat = 1
invariants: present(cup)
goal: holding and heat = -1
