"""What a message says, by its codes and facts, so that its English may change.

with refused("no-sheet", name="Dta"): ...
assert problem.remedy == saying("explain-reason", advising="reason.gone=other")
"""

from contextlib import contextmanager

import pytest

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, UserText, Wording
from xl_usefx.reading.plan.advice import advice_in


def parts(text):
    """A wording, and all that is inside it at any depth."""
    yield text
    if isinstance(text, Wording):
        for part in text.inside:
            yield from parts(part)


def messages(text):
    return [part for part in parts(text) if isinstance(part, Message)]


def codes(text):
    return [message.code for message in messages(text)]


def facts(text, name):
    """Each value of the facts of one name: a list gives its items too, and a user's text is as she typed it."""
    found = (message.facts[name] for message in messages(text) if name in message.facts)
    return [part.parts[0] if isinstance(part, UserText) else part for fact in found for part in parts(fact)]


def advised(text):
    return [str(advice) for advice in advice_in(text)]


class Saying:
    """Equal to any wording that holds these codes, advised settings and facts. A list asks for each item."""

    def __init__(self, *codes, advising=(), **facts):
        self.codes, self.advising = codes, _each(advising)
        self.facts = {name: _each(values) for name, values in facts.items()}

    def __eq__(self, text):
        if isinstance(text, UsefxError):
            text = text.message
        # Otherwise `!=` would hold of plain text, whatever it said.
        assert isinstance(text, Wording) or not text, f"{text!r} has lost its codes"
        return (
            all(code in codes(text) for code in self.codes)
            and all(advice in advised(text) for advice in self.advising)
            and all(value in facts(text, name) for name, values in self.facts.items() for value in values)
        )

    def __repr__(self):
        return f"saying({self.codes}, advising={self.advising}, {self.facts})"


saying = Saying


@contextmanager
def refused(*codes, **more):
    """The block raises a UsefxError that says this. Give it what `saying` takes, or what that returns."""
    expected = codes[0] if codes and isinstance(codes[0], Saying) else Saying(*codes, **more)
    with pytest.raises(UsefxError) as refusal:
        yield refusal
    message = refusal.value.message
    assert message == expected, [(each.code, each.facts) for each in messages(message)]


def _each(value):
    return list(value) if isinstance(value, list | tuple) else [value]
