"""The named sets. Reference tables rest on them, so they never change."""

import zlib
from itertools import product
from typing import NamedTuple

from experiments.generate.design import Design
from experiments.generate.generator import generate
from rcpsp_models.problem.errors import InputError, suggestion
from rcpsp_models.problem.instance import TARDINESS, Instance

_ORDER_STRENGTHS = (20, 35, 50)  # per cent


class Factorial(NamedTuple):
    """Tardiness instances for every combination of size, order strength and resource factor."""

    summary: str
    sizes: tuple[int, ...]
    resources: int
    resource_factors: tuple[int, ...]  # per cent
    copies: int


SETS = {
    "tardiness": Factorial(
        "the design of Ranjbar (2012): 135 instances of 20 to 28 activities and 3 resources",
        sizes=(20, 22, 24, 26, 28),
        resources=3,
        resource_factors=(10, 20, 30),
        copies=3,
    ),
    "tardiness-large": Factorial(
        "12 instances of 60 or 120 activities and 5 resources",
        sizes=(60, 120),
        resources=5,
        resource_factors=(30, 50),
        copies=1,
    ),
}


def named_set(name: str) -> list[Instance]:
    if name not in SETS:
        hint = suggestion(name, SETS) or f"; the sets are {', '.join(SETS)}"
        raise InputError(f"there is no generated set {name!r}{hint}")
    plan = SETS[name]
    instances = []
    for size, strength, factor, copy in product(
        plan.sizes, _ORDER_STRENGTHS, plan.resource_factors, range(1, plan.copies + 1)
    ):
        label = f"t{size}_os{strength}_rf{factor}_{copy}"
        design = Design(TARDINESS, size, plan.resources, strength / 100, factor / 100)
        instances.append(generate(design, zlib.crc32(label.encode()), label))
    return instances
