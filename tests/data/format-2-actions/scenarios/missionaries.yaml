# With -c n=4 it is impossible, unless the boat has -c seats=3.
name: Missionaries and cannibals
description: A small boat takes everyone across, and missionaries are never outnumbered
parameters: {n: 3, seats: 2}
variables:
  m: integer 0..n       # On the near bank.
  c: integer 0..n
  near: boolean
actions:
  cross(i, j in 0..seats):
    when: i + j in 1..seats
    set:
      m: if near then m - i else m + i
      c: if near then c - j else c + j
      near: not near
initial: m = n and c = n and near
invariants:
  never outnumbered: (m = 0 or m >= c) and (m = n or n - m >= n - c)
goal: m = 0 and c = 0
