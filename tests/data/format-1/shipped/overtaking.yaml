# A relation of three objects. LR[a, b, c] says where c lies for someone at a who looks towards b.
name: Overtaking
description: A car overtakes a truck on the left, on a straight road to town
calculi: {LR: flipflop}
objects: [truck, town, car]

initial:
  behind the truck: LR[truck, town, car] = back

invariants:
  no crash: LR[truck, town, car] != start
  still on the way: LR[truck, town, car] not in {end, front, double, triple}
  no passing on the right: LR[truck, town, car] != right

goal:
  ahead of the truck: LR[truck, town, car] = between
