"""A lower bound and its evidence."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Bound:
    """No schedule costs less than `value`. A `witness` lets anyone check that with no solver."""

    value: int
    witness: Mapping[str, Any] | None = None
