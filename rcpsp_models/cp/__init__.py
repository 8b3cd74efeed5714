"""The constraint programming model, and its solution by CP-SAT."""
