"""The parts of what the screen draws. web/types.d.ts says what each holds."""

from collections.abc import Iterable
from typing import Any

from xl_usefx.messages import worded

View = dict[str, Any]


def menu(value: str, choices: Iterable[tuple[str, str]]) -> View:
    """A drop-down, from values and their labels. A value is never translated."""
    labels = {str(each): label for each, label in choices}
    labels.setdefault(str(value), value)
    return {
        "value": str(value),
        "choices": [{"value": each, "label": label} for each, label in labels.items()],
    }


def in_words(view: object) -> object:
    """With each message in the language being spoken."""
    if isinstance(view, dict):
        return {key: in_words(part) for key, part in view.items()}
    if isinstance(view, list | tuple):
        return list(map(in_words, view))
    return worded(view) if isinstance(view, str) else view
