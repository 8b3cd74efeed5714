"""`auto`: the heuristic, the bounds and the exact searches, sharing the cores and their results."""
