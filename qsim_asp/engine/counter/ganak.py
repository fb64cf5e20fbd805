"""Counts models with Ganak. Run as a script, it reads a formula as JSON and prints the count in hexadecimal.

A process of its own is the only way to interrupt Ganak, and keeps its messages out of our output.
"""

import json
import os
import sys

if __name__ == "__main__":
    from pyganak import Counter

    sys.set_int_max_str_digits(0)  # pyganak makes its integer from decimal digits.
    answer = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    clauses, projection = json.load(sys.stdin)
    counter = Counter()
    counter.add_clauses(clauses)
    counter.set_sampling_set(projection)
    print(hex(counter.count()), file=answer, flush=True)
