"""Reading an instance from text in a test."""

import pytest

import rcpsp_models as rm
from rcpsp_models.formats import parse
from tests.support.data import CASES

HOUSE = (CASES / "house.csv").read_text(encoding="utf-8")


def parsed(content):
    return parse(content.encode() if isinstance(content, str) else content, "plan.txt")


def assert_refused(content, line, *words):
    """One line of message, with the file, the line (None: no line) and these words."""
    with pytest.raises(rm.InstanceError) as caught:
        parsed(content)
    message = str(caught.value)
    assert message.startswith(f"plan.txt, line {line}: " if line else "plan.txt: "), message
    assert "\n" not in message
    assert all(word in message for word in words), message
