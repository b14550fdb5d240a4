"""Noticing headings that are missing, shortened, or in a program's own form."""

import re
from functools import cache

from xl_usefx.messages import Message, quoted
from xl_usefx.reading.follow.layouts.terms import SHEET, has_listed
from xl_usefx.reading.grid.cells import Cell, column_letter
from xl_usefx.reading.infer.layouts.sketch import Found, Sketch, is_word
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import STRONG, WEAK, has_word, heading_key, roles_of
from xl_usefx.reading.vocabulary.lookup import entries, folded, meaning_of, plain, tokens
from xl_usefx.reading.vocabulary.numbers import number_of

_PATH = re.compile(r"(form|case|data)(\.[\w@#-]+)+")
_ROWS_OF_TITLE = 10
_TOO_BARE = ({"id"}, {"weight"})  # the form's own number, and her body's weight


def missing(sheet: Sketch) -> Found | None:
    """A sheet with no header continues the model, if each column holds the same sort of thing."""
    model, grid = sheet.model, sheet.grid
    if not model or sheet.parts > 2 or (key := model.playing("start", "visit_date", "month")) is None:
        return None
    top = next((row for row in range(min(grid.height, _ROWS_OF_TITLE)) if sheet.filled[row] > 1), None)
    if top is None or sheet.settings.header not in (None, top + 1) or not (sort := _sort_in(model, key)):
        return None
    data = Sketch(grid, top - 1, sheet.settings, model)
    own, known = ({i: s for i in range(each.width) if (s := _sort_in(each, i))} for each in (data, model))
    same = [own[index] == known[index] for index in own.keys() & known]
    dates_fit = all((own[index] == "date") == (known[index] == "date") for index in own.keys() & known)
    places = {index: index for index in range(model.width)}
    if sum(same) < 2 or 2 * sum(same) <= len(same) or not dates_fit or sheet.width > model.width + 1:
        # In other places, each column may be the first of its sort that is left.
        places, same = {}, [False]
        for index in own:
            left = (each for each in (key, *known) if each not in places.values())
            places[index] = next((each for each in left if known[each] == own[index]), -1)
        if len(places) < 3 or -1 in places.values():
            return None
    at = next((index for index, place in places.items() if place == key), sheet.width)
    # Her removal may have a line of its own, with no start.
    first = grid.row(top)
    telling = [at] if at < sheet.width and first[at] else [each for each in own if own[each] == "date"]
    if not any(first[each] and _sort_of(first[each]) in (sort, "date") for each in telling):
        return None
    spare = [each for each in range(model.width) if each not in places.values()]
    places |= dict(enumerate(spare, sheet.width))
    name = quoted(model.grid.sheet)
    terms = {
        column_letter(index): _free(model.headings[at]) for index, at in places.items() if model.headings[at]
    }
    told = Message(
        "layout-no-header", "There is no header. The columns are like those of sheet {sheet}.", sheet=name
    )
    found = Found({SHEET: _free(grid.sheet), **terms}, told, top)
    if all(same) and len(same) > (2 if sort == "date" else 3):
        return found
    continues = Message(
        "layout-sheet-continues", "This sheet continues sheet {sheet}, with the same columns.", sheet=name
    )
    return found.unless(Message("layout-sheet-apart", "This sheet is not part of the data."), continues)


def _free(text: str) -> str:
    """Without the signs that have a meaning in a setting."""
    return text.replace("|", "/")


def _sort_of(cell: Cell) -> str:
    if (number := number_of(cell)) is not None:
        return "date" if 20_000 < number < 60_000 else "number"
    return "date" if typed_date(cell) else "method" if meaning_of(cell, "methods") else "text"


def _sort_in(sheet: Sketch, index: int) -> str:
    """Numbers such as 45000 are dates only in the place of a column of dates. Elsewhere they are client numbers."""
    dated = index in sheet.dates or (sheet.model is not None and index in sheet.model.dates)
    sorts = ["number" if not dated and number_of(cell) else _sort_of(cell) for cell in sheet.sample(index)]
    return max(sorts, key=sorts.count, default="")


def unclear(sheet: Sketch) -> Found | None:
    names = _shortened(sheet) | _of_an_export(sheet)
    if not names:
        return None
    told = Message(
        "layout-headings", "Some headings are read as plainer ones: {columns}.", columns=sheet.shown(*names)
    )
    return Found({sheet.name(index): _free(name) for index, name in names.items()}, told)


def _shortened(sheet: Sketch) -> dict[int, str]:
    """Headings that have lost the part that they play on the model sheet: "Rem." for "Date of removal"."""
    model, names = sheet.model, dict[int, str]()
    if not model or not sheet.size or not (model.dates or {"id", "method"} & model.roles.keys()):
        return {}
    lacking = [each for heading, (each, *_) in model.places.items() if heading not in sheet.places]
    own = {index: heading for index, heading in enumerate(sheet.headings) if heading and is_word(heading)}
    # The sheet must be the model over again, and not another table that shares a few of its headings.
    if not lacking or len(own) < sum(map(bool, model.headings)):
        return {}
    new = {index: heading for index, heading in own.items() if folded(heading) not in model.places}
    for index, heading in new.items():
        if STRONG in roles_of(heading).values():
            continue
        sort = _sort_in(sheet, index)
        full = [at for at in lacking if _abbreviates(heading, model.headings[at])]
        full = [at for at in full if not sort or _sort_in(model, at) in (sort, "")]
        full = [index] if index in full else full
        if len(full) == 1 and model.headings[full[0]] not in names.values():
            names[index] = model.headings[full[0]]
    unlike = [
        at for at in new.keys() - names if not _abbreviates(new[at], "".join(model.headings[at : at + 1]))
    ]
    matters = any(roles_of(name) != roles_of(own[index]) for index, name in names.items())
    return names if matters and 4 * len(unlike) <= len(own) else {}


def _abbreviates(short: str, full: str) -> bool:
    """Each word begins as one of the full heading's does, and keeps the order of its letters; or they are initials."""
    words, whole = tokens(short), tokens(full)
    patterns = [re.compile(".*?".join(map(re.escape, word))) for word in words if word not in ("no", "n")]
    in_words = all(any(pattern.match(each) for each in whole) for pattern in patterns)
    return bool(words) and (in_words or "".join(words) == "".join(each[0] for each in whole))


def _of_an_export(sheet: Sketch) -> dict[int, str]:
    """CommCare's paths, as in form.visit.date; a survey's own names; and the labels of Stata's and SPSS's columns."""
    firsts = {role: sheet.headings[first] for role, (first, *_) in sheet.roles.items()}
    names, taken = {}, {role for role, heading in firsts.items() if roles_of(heading).get(role) != WEAK}
    is_pma = any(has_listed(heading, "pma list") for heading in sheet.headings)
    for index, heading in enumerate(sheet.headings):
        if roles_of(heading) or not heading:
            continue
        *groups, last = heading.replace("@", "").split(".") if _PATH.fullmatch(heading) else [""]
        of_hers = not has_word(" ".join(groups), "other subject word")
        paths = [last, " ".join([*groups[-1:], last])] if of_hers else []
        label = "" if sheet.grid.sheet or "calendar_use" in taken else sheet.grid.notes.get((0, index))
        for name in filter(None, [_own_names().get(plain(heading)) if is_pma else "", *paths, label]):
            if (roles := roles_of(name).keys()) and not roles & taken and heading_key(name) not in _TOO_BARE:
                names[index] = name
                taken |= {role for role in roles if roles_of(name)[role] > WEAK}
                break
    return names


@cache
def _own_names() -> dict[str, str]:
    pairs = (word.split(" = ") for meaning, word in entries("layouts") if meaning == "pma heading")
    return {plain(own): name for own, name in pairs}
