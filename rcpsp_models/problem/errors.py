"""What can go wrong, sorted by whose fault it is."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Something the user supplied cannot be used; the message says what and why."""


class InstanceError(InputError):
    """An instance is malformed. `activity` and `resource` let a reader find the line at fault."""

    def __init__(
        self, message: str, *, activity: str | None = None, resource: str | None = None
    ) -> None:
        super().__init__(message)
        self.activity = activity
        self.resource = resource


class MethodError(InputError):
    """A method is unknown, has a bad parameter, or refuses this instance."""


class SolverError(RuntimeError):
    """A method contradicted the independent check, so nothing it claims is reported."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message about a misspelt word: "; did you mean 'x'?", or nothing."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {by_lower_case[close[0]]!r}?" if close else ""
