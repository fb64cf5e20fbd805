"""Why there is no simulation of any length."""
