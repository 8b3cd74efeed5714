"""Seeded random instances, and the named sets made of them."""

from experiments.generate.design import Design
from experiments.generate.generator import generate
from experiments.generate.sets import SETS, named_set, own_set

__all__ = ["SETS", "Design", "generate", "named_set", "own_set"]
