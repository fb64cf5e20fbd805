name: Clock
variables: {x: integer 0..2}
actions:
  tick: {set: {x: (x + 1) mod 3}}
initial: x = 0
