"""Questions about the simulations of a scenario, one in each file."""
