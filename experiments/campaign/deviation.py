"""The figure that papers print."""

import math


def deviation(value: float, base: float) -> float:
    """Percent by which `value` is above `base`; infinite if only the base is 0."""
    if base == 0:
        return 0.0 if value == 0 else math.inf
    return 100 * (value - base) / base
