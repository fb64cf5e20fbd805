# Derived from geometry by scripts/derive_calculi.py.
name: cardinal
description: "Points on a map, by compass direction. Q[a, b] = N: a is due north of b"
relations: [N, NE, E, SE, S, SW, W, NW, EQ]
identity: EQ
realisable: true

# Other names that a formula may use.
spellings:
  N:  [north]
  NE: [northeast]
  E:  [east]
  SE: [southeast]
  S:  [south]
  SW: [southwest]
  W:  [west]
  NW: [northwest]
  EQ: [equal, samepoint]

# Q[a, b]: Q[b, a]
converse:
  N:  S
  NE: SW
  E:  W
  SE: NW
  S:  N
  SW: NE
  W:  E
  NW: SE
  EQ: EQ

# What a relation may turn into in one step.
neighbours:
  N:  [NE, NW, EQ]
  NE: [N, E, EQ]
  E:  [NE, SE, EQ]
  SE: [E, S, EQ]
  S:  [SE, SW, EQ]
  SW: [S, W, EQ]
  W:  [SW, NW, EQ]
  NW: [N, W, EQ]
  EQ: [N, NE, E, SE, S, SW, W, NW]

# For 'changes: continuous'.
ranks:
  N:  1
  NE: 0
  E:  1
  SE: 0
  S:  1
  SW: 0
  W:  1
  NW: 0
  EQ: 2

# Q[a, b]: Q[b, c]: what Q[a, c] can be
composition:
  N:
    N:  [N]
    NE: [NE]
    E:  [NE]
    SE: [NE, E, SE]
    S:  [N, S, EQ]
    SW: [SW, W, NW]
    W:  [NW]
    NW: [NW]
    EQ: [N]
  NE:
    N:  [NE]
    NE: [NE]
    E:  [NE]
    SE: [NE, E, SE]
    S:  [NE, E, SE]
    SW: any
    W:  [N, NE, NW]
    NW: [N, NE, NW]
    EQ: [NE]
  E:
    N:  [NE]
    NE: [NE]
    E:  [E]
    SE: [SE]
    S:  [SE]
    SW: [SE, S, SW]
    W:  [E, W, EQ]
    NW: [N, NE, NW]
    EQ: [E]
  SE:
    N:  [NE, E, SE]
    NE: [NE, E, SE]
    E:  [SE]
    SE: [SE]
    S:  [SE]
    SW: [SE, S, SW]
    W:  [SE, S, SW]
    NW: any
    EQ: [SE]
  S:
    N:  [N, S, EQ]
    NE: [NE, E, SE]
    E:  [SE]
    SE: [SE]
    S:  [S]
    SW: [SW]
    W:  [SW]
    NW: [SW, W, NW]
    EQ: [S]
  SW:
    N:  [SW, W, NW]
    NE: any
    E:  [SE, S, SW]
    SE: [SE, S, SW]
    S:  [SW]
    SW: [SW]
    W:  [SW]
    NW: [SW, W, NW]
    EQ: [SW]
  W:
    N:  [NW]
    NE: [N, NE, NW]
    E:  [E, W, EQ]
    SE: [SE, S, SW]
    S:  [SW]
    SW: [SW]
    W:  [W]
    NW: [NW]
    EQ: [W]
  NW:
    N:  [NW]
    NE: [N, NE, NW]
    E:  [N, NE, NW]
    SE: any
    S:  [SW, W, NW]
    SW: [SW, W, NW]
    W:  [NW]
    NW: [NW]
    EQ: [NW]
  EQ:
    N:  [N]
    NE: [NE]
    E:  [E]
    SE: [SE]
    S:  [S]
    SW: [SW]
    W:  [W]
    NW: [NW]
    EQ: [EQ]
