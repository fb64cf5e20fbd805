"""Questions about the simulations of a scenario."""
