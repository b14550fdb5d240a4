"""Noticing headings that are missing, shortened, or in a program's own form."""

import re

from xl_usefx.messages import Message
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch
from xl_usefx.reading.vocabulary.headings import has_word, roles_of

_PATH = re.compile(r"[\w@#-]+(\.[\w@#-]+)+")


def of_an_export(sheet: Sketch) -> Found | None:
    """CommCare heads a column with the path to its question, as in form.visit.date."""
    names = {}
    for index, heading in enumerate(sheet.headings):
        if _PATH.fullmatch(heading) and not roles_of(heading):
            *groups, name = heading.replace("@", "").split(".")
            if roles_of(name) and not has_word(" ".join(groups), "other subject word"):
                names[index] = name
    if not names:
        return None
    told = Message(
        "layout-headings", "Some headings are read as plainer ones: {columns}.", columns=sheet.shown(*names)
    )
    return Found({sheet.name(index): name for index, name in names.items()}, told)
