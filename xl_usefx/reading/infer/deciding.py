"""The forms in which a guess is given: for all tables, in doubt, or as settings to choose from."""

from dataclasses import replace

from xl_usefx.messages import listed
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.decisions import Answer, Decision
from xl_usefx.reading.plan.habits import OFF


def for_all(key: str, value: str, why: str) -> Decision:
    return Decision(key, value, "inferred", why)


def in_doubt(decision: Decision, asserts: str, denies: str, other: str = OFF) -> Decision:
    """The other value is followed too, and the user is asked if it moves the figure."""
    return replace(decision, unsure=asserts, alternatives=(Answer(other, denies),))


def choices(name: str, *values: str) -> str:
    return listed(setting(name, value) for value in values)
