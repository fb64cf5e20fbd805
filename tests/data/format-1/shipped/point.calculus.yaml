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
    greater: [less, equal, greater]
  equal:
    less:    [less]
    equal:   [equal]
    greater: [greater]
  greater:
    less:    [less, equal, greater]
    equal:   [greater]
    greater: [greater]

# A tractable subclass. It guides the search, and never changes an answer.
tractable:
  - [less]
  - [equal]
  - [less, equal]
  - [greater]
  - [less, greater]
  - [equal, greater]
  - [less, equal, greater]
