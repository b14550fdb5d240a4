"""Giving a sheet the headings that it lacks, or plainer ones."""

from xl_usefx.reading.follow.layouts.terms import Headed, MisfitError, Terms
from xl_usefx.reading.grid.cells import Grid


def renamed(sheet: Headed, terms: Terms) -> Grid:
    """`OLD: NEW | OLD: NEW`"""
    if not all(terms.values()):
        raise MisfitError
    names = {sheet.find(old): new for old, new in terms.items()}
    return sheet.changed({index: (new, sheet.below(index)) for index, new in names.items()})
