# Derived from geometry by scripts/derive_calculi.py.
name: point
description: "Points on a line, or any quantity such as size"
relations: [less, equal, greater]
identity: equal
realisable: true

# Other names that a formula may use.
spellings:
  less:    ["<"]
  equal:   ["="]
  greater: [">"]

# Q[a, b]: Q[b, a]
converse:
  less:    greater
  equal:   equal
  greater: less

# What a relation may turn into in one step.
neighbours:
  less:    [equal]
  equal:   [less, greater]
  greater: [equal]

# For 'changes: continuous'.
ranks:
  less:    0
  equal:   2
  greater: 0

# Q[a, b]: Q[b, c]: what Q[a, c] can be
composition:
  less:
    less:    [less]
    equal:   [less]
    greater: any
  equal:
    less:    [less]
    equal:   [equal]
    greater: [greater]
  greater:
    less:    any
    equal:   [greater]
    greater: [greater]
