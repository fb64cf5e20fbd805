# Processes share a semaphore. Nobody starves, but only because the fairness for `enter` is strong.
parameters: {n: 7}
variables:
  pc[1..n]: [idle, trying, inside]
actions:
  request(p in 1..n): {when: "pc[p] = idle", set: {"pc[p]": trying}}
  enter(p in 1..n): {when: "pc[p] = trying and forall q in 1..n. pc[q] != inside", set: {"pc[p]": inside}}
  leave(p in 1..n): {when: "pc[p] = inside", set: {"pc[p]": idle}}
  wait: {}
initial: forall p in 1..n. pc[p] = idle
fairness:
  - forall p in 1..n. eventually (leave(p) or not enabled(leave(p)))
  - forall p in 1..n. eventually (enter(p) or always not enabled(enter(p)))
properties:
  served: forall p in 1..n. always (pc[p] = trying -> eventually pc[p] = inside)
