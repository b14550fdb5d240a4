"""The plan as its user sees it: a line for each decision, column and word, with our reason and any question."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, glossed, joined
from xl_usefx.reading.follow.following import KINDS
from xl_usefx.reading.follow.tables.headings import all_words, columns_called, names_for
from xl_usefx.reading.grid.cells import Cell, Grid, text_of
from xl_usefx.reading.infer.candidates import best_candidate, cells_below
from xl_usefx.reading.plan.advice import advice_in
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN, UNUSED, Given, family_of, place_and_name, placed
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.plan import Plan, same_key
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.plan.settings import FORMULAS_ONLY, SETTINGS, YES_OR_NO, Settings
from xl_usefx.reading.plan.text import settings_of
from xl_usefx.reading.stale import WORDS, mark_of
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import ROLES, names_people
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.lookup import entries, is_blank, meaning_of
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN, UNKNOWN, status_of
from xl_usefx.study.privacy import EMAIL_OR_TELEPHONE, Privacy
from xl_usefx.study.sources import entries_of, examine_books
from xl_usefx.study.study import Study

_MOST_COLUMNS = _MOST_WORDS = 300
_SAMPLES, _LONGEST = 3, 200
_NOT_USED = Message("question-not-used", "not used")
_NOT_KNOWN = Message("question-not-known", "not known")
_BASES = {
    "stated": Message("basis-stated", "as you said"),
    "listed": Message("basis-listed", "from our lists"),
    "inferred": Message("basis-inferred", "inferred"),
    "default": Message("basis-default", "default"),
}
_Asked = dict[tuple[str, ...], tuple[str, str]]  # by the key of a line: its name, and its question


@dataclass(frozen=True)
class Line:
    name: str  # of the setting
    answer: Cell = None  # what the plan says; None leaves it to the reader
    choices: tuple[str, ...] = ()
    now: str = ""  # how it is read, or on what basis
    about: str = ""  # samples, a number of rows, or the setting's help
    question: str = ""
    why: str = ""
    value: str = ""  # the answer that would change nothing


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table as it is read; or, if the data cannot be read, as it seems to be."""

    grid: Grid
    header_row: int  # the last, from 0
    headings: tuple[str, ...]
    roles: dict[int, str]  # by column

    def samples(self, index: int) -> str:
        """A few values. A name is never one, whatever its heading: words must be ours, or recur."""
        column = cells_below(self.grid, index, self.header_row)
        role = self.roles.get(index)
        if role in ("id", "item_2") or (role is None and names_people(self.headings[index])):
            return ""
        times = np.bincount(column.codes, minlength=len(column.values))
        recurs = 4 * len(column.values) < times[1:].sum() and len(column.values) <= 12
        cells = (it for it in islice(column.values, 50) if not is_blank(it) and _is_harmless(it, recurs))
        return joined("; ", (text_of(cell)[:30] for cell in islice(cells, _SAMPLES)))


def _is_harmless(cell: Cell, recurs: bool) -> bool:
    text = text_of(cell)
    if typed_date(cell) and not text.isdecimal():
        return True
    ours = (
        number_of(cell) is not None
        or not re.search(r"[^\W\d_]{2}", text)
        or any(meaning_of(cell, name) for name in ("methods", "reasons", "answers", "visit_types"))
    )
    return (ours or (recurs and " " not in text)) and not EMAIL_OR_TELEPHONE.search(text)


@dataclass(frozen=True)
class Questions:
    study: Study | None  # None where the data could not be read
    refusal: str
    sheets: list[Sheet]
    columns: list[Line]
    words: list[Line]
    others: list[Line]
    language: str
    whole: bool  # every decision is written, so that it can be replayed


def questions_about(books: Sequence[Sequence[Grid]], given: Given, whole: bool = False) -> Questions:
    """If no answer is changed, these lines read the data just as `given` does."""
    settings = settings_of(given)
    study, refusal = _examined(books, given)
    if whole and "planned" in given and (not study or any(each.options for each in study.reading.problems)):
        # The plan has gone stale. Her answers stay, and the rest is looked at afresh.
        kept = {name: value for name, value in given.items() if name != "planned"}
        study, refusal = _examined(books, kept)
        given = kept if study else given
    sheets = list(_as_read(study) if study else _as_they_seem(books, given))
    problems = study.reading.problems if study else ()
    about = _asked_on_lines(problems, refusal, sheets)
    grave = [each.options for each in problems if each.grave]
    in_doubt = {_key(name) for options in grave for option in options for name in option.settings}
    whole = whole and bool(study) and not in_doubt & {_key("sheet"), _key("kind")}
    words = [_word_line(word) for word in _words(sheets, study, settings) if len(word.text) <= _LONGEST]
    if study and whole:
        firsts = [
            (each, name) for each in problems for option in each.options[:1] for name in option.settings
        ]
        waiting = {_key(_of_column(name)) for each, name in firsts if each.grave}
        about |= {_key(n): (n, each.sentence(treated=False)) for each, n in firsts if n.startswith("column.")}
        lines = [*_decided(study, given, sheets), *(replace(it, answer=OPEN) for it in words if not it.value)]
        lines = [
            replace(line, answer=OPEN, now="") if _key(line.name) in waiting else line
            for line in _may_be_written(lines, study, given)
        ]
        mark = mark_of(grid for grids in entries_of(books, given)[0] for grid in grids)
        lines.append(Line("planned", mark))
    else:
        answers = {_key(name): value for name, value in given.items()}
        lines = [*islice(_columns(sheets), _MOST_COLUMNS), *words[:_MOST_WORDS], *map(Line, given)]
        lines = [replace(line, answer=answers.get(_key(line.name))) for line in lines]
    lines += [Line(name) for name, _ in about.values()]
    lines += [Line(name) for name, each in SETTINGS.items() if not each.family and name not in FORMULAS_ONLY]
    columns, words, others = _sorted_out(lines, about, whole)
    return Questions(study, refusal, sheets, columns, words, others, settings.language, whole)


def _asked_on_lines(problems: Sequence[Problem], refusal: str, sheets: Sequence[Sheet]) -> _Asked:
    """Each question stands on the lines on which it can be answered. A line takes the first that is about it."""
    about: _Asked = {}
    headings = [sheet.headings for sheet in sheets]
    asked = [(each.sentence(treated=False), each.options) for each in problems] or [(refusal, ())]
    for text, options in reversed(asked):
        answers = [pair for option in options for pair in option.settings.items()]
        for full_name, value in answers or [(advice.name, advice.value) for advice in advice_in(text)]:
            place, name = place_and_name(full_name)
            if not name.startswith("column."):
                name = placed(place, _of_column(name))
            elif (column := text_of(value).rpartition("|")[2]) != NO_COLUMN:
                found = (names_for(h)[i] for h in headings for i in columns_called(column, h))
                name = f"part.{next(found, column)}"
            else:
                continue
            about[_key(name)] = name, text
    return about


def _sorted_out(lines: Iterable[Line], about: _Asked, whole: bool) -> list[list[Line]]:
    """Those of columns, of words, and the others. Each setting has one line; questions lead, then what was inferred."""
    groups: list[dict[object, Line]] = [{}, {}, {}]
    for line in lines:
        family, key = family_of(line.name), _key(line.name)
        question = about[key][1] if key in about else ""
        line = replace(line, question=question, choices=line.choices or _choices_for(family))
        if not SETTINGS[family].family:
            note = line.about or SETTINGS[family].help
            line = replace(line, about=note, why="" if line.why == note else line.why)
        groups[0 if family in ("part", "column") else 1 if family in WORDS else 2].setdefault(key, line)

    def order(line: Line) -> tuple[bool, ...]:
        return not line.question, line.now != _BASES["inferred"], whole and line.answer is None

    return [sorted(group.values(), key=order) for group in groups]


def _examined(books: Sequence[Sequence[Grid]], given: Given) -> tuple[Study | None, str]:
    try:
        return examine_books(books, {"strict": "no", **given}), ""
    except UsefxError as error:
        return None, error.message


def _key(name: str) -> tuple[str, ...]:
    place, rest = place_and_name(name)
    return place, *same_key(rest)


def _of_column(name: str) -> str:
    return f"part.{name.removeprefix('ignore.')}" if name.startswith("ignore.") else name


def _as_read(study: Study) -> Iterator[Sheet]:
    for table in study.ledger.pool.tables:
        header = table.header
        roles = {index: "method" for slot in header.shape.slots for index in slot.shown_by}
        roles |= dict.fromkeys(header.shape.ticks.values(), "reason")
        roles |= {index: role for slot in header.shape.slots for role, index in slot.columns.items()}
        roles |= {index: role for role, columns in header.stated.items() for index in columns}
        roles |= {index: role for role, index in (header.unused | header.roles).items()}
        yield Sheet(table.grid, header.last_row, () if header.kind.tallied else header.headings, roles)


def _as_they_seem(books: Sequence[Sequence[Grid]], given: Given) -> Iterator[Sheet]:
    for grid in (grid for grids in books for grid in grids if grid.height):
        if (found := best_candidate(grid, KINDS, Plan(given).settings(grid))) and not found.kind.tallied:
            roles = {index: role for role, columns in found.claims.items() for index in columns}
            is_header = all_words([each for each in found.headings if each and not each.isdecimal()])
            headings = found.headings if is_header else ("",) * len(found.headings)
            yield Sheet(found.grid, found.last_row, headings, roles)


def _columns(sheets: Sequence[Sheet]) -> Iterator[Line]:
    for sheet in sheets:
        for index, name in enumerate(names_for(sheet.headings)):
            if sheet.headings[index] or sheet.grid.columns[index].codes[sheet.header_row + 1 :].any():
                role, samples = sheet.roles.get(index), sheet.samples(index)
                now, value = (_explained(role), "") if role else (_NOT_USED, UNUSED)
                yield Line(f"part.{name}", now=now, about=samples, value=value)


def _decided(study: Study, given: Given, sheets: Sequence[Sheet]) -> Iterator[Line]:
    """What only this run was given, such as a template's own choices, is not kept."""
    hers = {_key(name)[1:] for name in given}
    headings = (*dict.fromkeys(name for sheet in sheets for name in names_for(sheet.headings)), NO_COLUMN)
    rows = {_key(f"{word.about}.{word.text}"): _word_line(word).about for word in study.reading.words}
    for each in study.reading.decisions:
        name = place_and_name(each.key)[1]
        family, _, word = name.partition(".")
        stated = each.basis == "stated" and family != "column"
        if name == "planned" or (stated and family != "table" and _key(name)[1:] not in hers):
            continue
        column = each.value if family == "column" else word if family == "part" else ""
        samples = (sheet.samples(i) for sheet in sheets for i in columns_called(column, sheet.headings))
        about = next(filter(None, samples), rows.get(_key(each.key), ""))
        answer = given.get(each.key, each.value) if stated else each.value
        if each.basis == "default" and family != "method":
            answer = None
        choices = headings if family == "column" else _choices_for(family, each)
        yield Line(each.key, answer, choices, _BASES[each.basis], about, why=each.evidence, value=each.value)


def _may_be_written(lines: Iterable[Line], study: Study, given: Given) -> Iterator[Line]:
    """A word that we do not know may be a name."""
    privacy, hers = Privacy(study), set(map(_key, given))
    for line in lines:
        family, _, word = place_and_name(line.name)[1].partition(".")
        doubtful = family in WORDS and (line.answer == OPEN or line.now == _BASES["default"])
        ours = not doubtful or _key(line.name) in hers or len(word) < 4 or privacy.may_quote(word)
        if ours or not privacy.is_personal(word):
            yield line


def _choices_for(family: str, decision: Decision | None = None) -> tuple[str, ...]:
    own = (decision.value, *(each.value for each in decision.alternatives)) if decision else ()
    choices = {
        "part": (*(role for role in ROLES if not role.startswith("item_")), UNUSED, NO_COLUMN),
        "reason": (*STATUSES, NOT_CONTACTED, BLANK, OWN),
        "method": tuple(method for method, _ in (entries("methods") if family == "method" else ())),
        "answer": tuple(ANSWER_LABELS),
        **dict.fromkeys(("layout", "habit"), (*own, "no")),
        **dict.fromkeys(("ignore", "confirm"), YES_OR_NO),
        "shape": own,
    }.get(family, SETTINGS[family].choices)
    return tuple(dict.fromkeys(choices))


def _words(sheets: Sequence[Sheet], study: Study | None, settings: Settings) -> list[Word]:
    """Those that are not known come first."""
    words = list(study.reading.words) if study else []
    for sheet in [] if study else sheets:
        for index in [index for index, role in sheet.roles.items() if role in ("reason", "status")]:
            column = cells_below(sheet.grid, index, sheet.header_row)
            rows = np.bincount(column.codes).tolist()
            for cell, number in islice(zip(column.values, rows, strict=False), 1, _MOST_WORDS):
                status = status_of(cell, settings.reason)
                words.append(Word("reason", text_of(cell), None if status == UNKNOWN else status, number))
    return sorted(words, key=lambda word: word.meaning is not None)


def _explained(name: str) -> str:
    if name in STATUSES:
        return glossed(name, label(name))
    return glossed(name, ROLES[name]) if name in ROLES else name


def _word_line(word: Word) -> Line:
    rows = Message("question-rows", "{n:,} row", "{n:,} rows", n=word.rows)
    now = _explained(word.meaning) if word.meaning else _NOT_KNOWN
    return Line(f"{word.about}.{word.text}", now=now, about=rows, value=word.meaning or "")
