# A simulation that never ends. Run it with:  qsim-asp solve patrol --loop
name: A guard on patrol
description: A guard passes all four sides of a tower, again and again (use --loop)
calculus: cardinal
objects: [guard, tower]

initial: Q[guard, tower] = S

invariants:
  never in the tower: Q[guard, tower] != EQ

transitions:
  keep moving from the gate: Q[guard, tower] = S -> next Q[guard, tower] = SW

trajectory:
  every side is watched: >
    always (eventually Q[guard, tower] = W and eventually Q[guard, tower] = N and
            eventually Q[guard, tower] = E)

goal:                               # In a loop, the goal holds again and again.
  report at the gate: Q[guard, tower] = S
