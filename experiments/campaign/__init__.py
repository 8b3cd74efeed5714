"""Resumable campaigns of runs, reference values, and the gaps between the two."""
