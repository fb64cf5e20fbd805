"""The search for a simulation that explains a recording. Begin with explaining.py."""
