name: Gates
objects: [007, 008]
parameters: {n: 2}
tables:
  after[gate]: {01: 02, 02: 03, 03: 01}
  toll[objects]: {007: n, 008: -1}
variables:
  gate: [01, 02, 03]
  wheel: [0, 00]
  paid: integer -1..4
actions:
  pass(p in objects):
    set:
      gate: after[gate]
      paid: paid + toll[p]
      wheel: if p = 007 then 00 else 0
initial: gate = 01 and paid = 0 and wheel = 0
goal: gate = 03 and paid = n - 1
