"""From a scenario to ASP facts: expand, simplify, share subformulas, prune."""
