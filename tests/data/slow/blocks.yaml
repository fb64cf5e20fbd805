# Sliding blocks on a board of 6 by 6. Each slides along its own lane, and the red one must reach the right edge.
objects: [red, a, b, c, d, e, f, g]
tables:
  across[objects]: [red, a, d, g]
  lane[objects]: {red: 2, a: 0, b: 0, c: 3, d: 5, e: 5, f: 0, g: 4}
  long[objects]: {red: 2, a: 2, b: 3, c: 3, d: 3, e: 3, f: 2, g: 2}
  start[objects]: {red: 1, a: 0, b: 1, c: 1, d: 2, e: 0, f: 4, g: 4}
variables:
  at[objects]: integer 0..4
define:
  covers(p, x): at[p] <= x and x < at[p] + long[p]
  clash(p, q): >
    if (across[p] <-> across[q]) then lane[p] = lane[q] and (covers(p, at[q]) or covers(q, at[p]))
    else covers(p, lane[q]) and covers(q, lane[p])
actions:
  forward(p in objects): {when: "at[p] + long[p] < 6", set: {"at[p]": "at[p] + 1"}}
  back(p in objects): {when: "at[p] > 0", set: {"at[p]": "at[p] - 1"}}
initial: forall p in objects. at[p] = start[p]
invariants: forall p, q in objects. p < q -> not clash(p, q)
goal: at[red] = 4
