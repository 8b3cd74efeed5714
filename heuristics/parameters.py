"""Parameter dataclasses that describe and validate themselves."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Any, TypeVar, get_args

Value = TypeVar("Value")


def parameter(
    default: Value,
    meaning: str,
    *,
    low: float | None = None,
    high: float | None = None,
    choices: Sequence[Any] = (),
) -> Value:
    """A field of type bool, int, float or str (each optionally `| None`); limits are inclusive."""
    metadata = {"meaning": meaning, "low": low, "high": high, "choices": tuple(choices)}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class BaseParameters:
    """Converts each value to its field's type, from text too, or raises `ValueError`."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            try:
                value = _convert(getattr(self, spec.name), get_args(spec.type) or (spec.type,))
                if value is not None:
                    _check_range(value, **spec.metadata)
            except ValueError as error:
                raise ValueError(f"parameter {spec.name!r} {error}") from None
            vars(self)[spec.name] = value


_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a word"}


def _convert(value: Any, kinds: tuple[Any, ...]) -> Any:
    kind, text = kinds[0], str(value).strip().lower()
    if type(None) in kinds and text == "none":
        return None
    if kind is bool and text in _TRUTH:
        return _TRUTH[text]
    if kind is str and isinstance(value, str):
        return value
    if kind in (int, float) and isinstance(value, str | Real) and not isinstance(value, bool):
        try:
            number = int(value) if isinstance(value, Integral) else float(value)
        except ValueError:
            number = float("nan")
        if abs(number) < 2**62 and kind(number) == number:
            return kind(number)
    raise ValueError(f"must be {_KINDS[kind]}, not {value!r}")


def _check_range(
    value: Any, meaning: str, low: float | None, high: float | None, choices: tuple[Any, ...]
) -> None:
    if choices and value not in choices:
        raise ValueError(f"must be one of {', '.join(map(str, choices))}, not {value!r}")
    if low is not None and value < low:
        raise ValueError(f"must be at least {low}, not {value}")
    if high is not None and value > high:
        raise ValueError(f"must be at most {high}, not {value}")
