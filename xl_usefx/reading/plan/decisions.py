"""One decision about how data is read."""

from dataclasses import dataclass
from typing import Literal

Basis = Literal["stated", "listed", "inferred", "default"]


@dataclass(frozen=True)
class Answer:
    """A value that a decision could have, and what it would assert about the data, in plain words."""

    value: str
    asserts: str


@dataclass(frozen=True)
class Decision:
    key: str  # the name of the setting, as column.stop
    value: str  # as it would be typed
    basis: Basis
    evidence: str = ""  # a message: why
    alternatives: tuple[Answer, ...] = ()  # the runner-up first
    # If the evidence does not settle it: what `value` asserts. The alternatives are then followed too, and the
    # user is asked if one of them moves the figure.
    unsure: str = ""
    file: str = ""  # with `sheet`, the table that it is about; both are empty if it is about all
    sheet: str = ""
