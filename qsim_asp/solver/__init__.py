"""The multi-shot loop and the propagator. Only this folder imports clingo."""
