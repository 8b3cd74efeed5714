"""Compiled search. Knows nothing of files, solvers or the terminal."""
