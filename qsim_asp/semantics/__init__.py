"""What a simulation is, in plain Python. Nothing here knows of clingo or the compiler."""
