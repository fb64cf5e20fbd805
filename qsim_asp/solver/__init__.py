"""Multi-shot solving. Begin with search.py, which is the loop.

It grows a program (program.py) by one stage at a time, and asks it for a simulation (calls.py).
branching.py is the propagator that steers each call.
"""
