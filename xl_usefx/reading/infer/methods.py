"""Which words in the method column are spellings of one method."""

from collections.abc import Iterator

import numpy as np

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.kinds.visits.names import name_of
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.grid.cells import CellError, text_of
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.reading.vocabulary.visit_types import visit_type_of

_MOST_WORDS = 500
# A bare "Pill" is this form, unless the data names another form or a product too.
_USUAL_FORMS = {"pill": "coc", "dmpa": "im", "condom": "male"}


def spellings(pool: Pool) -> Iterator[Decision]:
    """Each word gets the spelling that is most often typed."""
    if pool.kind.stand_ins or pool.kind.tallied:
        return
    methods, stated = pool.playing("method"), pool.settings.method
    rows = np.bincount(methods.codes, minlength=len(methods.values))
    cells = [methods.values[code] for code in np.argsort(-rows, kind="stable")[:_MOST_WORDS].tolist()]
    words = [text_of(cell) for cell in cells if not is_blank(cell) and not isinstance(cell, CellError)]
    names = {word: None if visit_type_of(word) else name_of(word) for word in words}
    for method, usual in _USUAL_FORMS.items():
        if {name[1] for name in names.values() if name and name[0] == method} == {"", usual}:
            names |= {word: (method, "") for word, name in names.items() if name == (method, usual)}
    commonest: dict[object, str] = {}
    chosen = {key_of(name) for name in stated.values()}
    for word, name in names.items():
        usual = commonest.setdefault(name or key_of(word), word)
        if key_of(word) not in chosen and key_of(word) != key_of(usual):
            one, two = quoted(word), quoted(usual)
            why = Message(
                "why-spelling",
                "{word} and {usual} are one method, so they make one group.",
                word=one,
                usual=two,
            )
            yield Decision(f"method.{word}", usual, "inferred", why)
        elif name or pool.kind.name != "visits" or visit_type_of(word):
            why = Message("why-method", "This is the name of a group of its own.")
            value = word if key_of(word) in chosen else usual
            yield Decision(f"method.{word}", value, "listed" if name else "default", why)
