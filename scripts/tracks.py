"""Synthetic tracks of boxes that wander, for benchmarks and tests. Prints CSV.

tracks.py OBJECTS FRAMES [SEED]

Now and then an object is lost for some frames.
"""

import random
import sys
from collections.abc import Iterator

_FIELD = 600


def tracks(objects: int, frames: int, seed: int = 0) -> Iterator[str]:
    dice = random.Random(seed)
    places = [[dice.uniform(0, _FIELD), dice.uniform(0, _FIELD / 3)] for _ in range(objects)]
    speeds = [[dice.uniform(-6, 6), dice.uniform(-2, 2)] for _ in range(objects)]
    sizes = [(dice.randint(30, 90), dice.randint(60, 160)) for _ in range(objects)]
    lost_until = [0] * objects
    yield "frame,id,left,top,width,height"
    for frame in range(frames):
        for index, (place, speed, (width, height)) in enumerate(zip(places, speeds, sizes, strict=True)):
            for axis, limit in enumerate((_FIELD, _FIELD / 3)):
                place[axis] += speed[axis] + dice.uniform(-1, 1)
                if not 0 <= place[axis] <= limit:
                    speed[axis] = abs(speed[axis]) if place[axis] < 0 else -abs(speed[axis])
            if dice.random() < 0.002:
                lost_until[index] = frame + dice.randint(2, 12)
            if frame >= lost_until[index]:
                yield f"{frame},{index + 1},{place[0]:.1f},{place[1]:.1f},{width},{height}"


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    sys.stdout.writelines(f"{line}\n" for line in tracks(*map(int, sys.argv[1:])))
