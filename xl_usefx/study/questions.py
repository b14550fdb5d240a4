"""The lines of a settings workbook: one for each column, word and setting."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, glossed, joined
from xl_usefx.reading.follow.kinds.known import KINDS
from xl_usefx.reading.follow.ledger import Word
from xl_usefx.reading.grid.cells import Cell, Grid, column_letter, text_of
from xl_usefx.reading.infer.candidates import Candidate, best_candidate, cells_below, name_for
from xl_usefx.reading.plan.advice import advice_in
from xl_usefx.reading.plan.settings import FORMULAS_ONLY, SETTINGS, Settings
from xl_usefx.reading.plan.text import NO_COLUMN, Given, settings_of
from xl_usefx.reading.vocabulary.headings import ROLES, names_people
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.lookup import entries, is_blank, key_of
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN, UNKNOWN, status_of
from xl_usefx.study.sources import examine_books
from xl_usefx.study.study import Study

_MOST_COLUMNS = _MOST_WORDS = 300
_SAMPLES = 3
_NOT_USED = Message("question-not-used", "not used")
_NOT_KNOWN = Message("question-not-known", "not known")


@dataclass(frozen=True)
class Line:
    name: str  # of the setting
    answer: Cell  # as it is given now
    choices: tuple[str, ...]
    now: str = ""  # how it is read
    about: str = ""  # samples, a number of rows, or the setting's help
    question: str = ""


@dataclass(frozen=True)
class Questions:
    study: Study | None  # None where the data could not be read
    refusal: str
    columns: list[Line]
    words: list[Line]
    others: list[Line]
    language: str


def questions_about(books: Sequence[Sequence[Grid]], given: Given) -> Questions:
    """If no answer is changed, these lines give the same settings as `given`."""
    settings = settings_of(given)
    try:
        study, refusal = examine_books(books, {"strict": "no", **given}), ""
    except UsefxError as error:
        study, refusal = None, error.message
    grids = (
        [table.grid for table in study.ledger.pool.tables] if study else [g for book in books for g in book]
    )
    candidates = [found for grid in grids if grid.height and (found := best_candidate(grid, KINDS, settings))]
    said = [problem.sentence(treated=False) for problem in study.reading.problems] if study else [refusal]
    groups = [
        list(islice(_each_once(_columns(candidates, study)), _MOST_COLUMNS)),
        list(islice(_each_once(map(_word_line, _words(candidates, study, settings))), _MOST_WORDS)),
        [
            Line(name, None, each.choices, about=each.help)
            for name, each in SETTINGS.items()
            if not each.family and name not in FORMULAS_ONLY
        ],
    ]
    listed = {_key(line.name) for lines in groups for line in lines}
    asked = {_key(name): (name, text) for text in reversed(said) for name in _asks_about(text, candidates)}
    further = {
        _key(name): name
        for name in (*given, *(name for name, _ in asked.values()))
        if _key(name) not in listed
    }
    groups[2] += [Line(name, None, _choices_for(name)) for name in further.values()]
    answers = {_key(name): value for name, value in given.items()}
    columns, words, others = (
        sorted(
            (
                replace(
                    line,
                    answer=answers.get(_key(line.name)),
                    question=asked.get(_key(line.name), ("", ""))[1],
                )
                for line in lines
            ),
            key=lambda line: not line.question,
        )
        for lines in groups
    )
    return Questions(study, refusal, columns, words, others, settings.language)


def _key(name: str) -> tuple[str, str]:
    family, _, word = name.partition(".")
    return family, key_of(word)


def _each_once(lines: Iterator[Line]) -> Iterator[Line]:
    seen = set()
    for line in lines:
        if _key(line.name) not in seen:
            seen.add(_key(line.name))
            yield line


def _name(family: str, word: str) -> str:
    """In a range, a name with = in it would be taken for a whole setting. Punctuation does not matter in a word."""
    return f"{family}.{word.replace('=', ' ')}"


def _choices_for(name: str) -> tuple[str, ...]:
    family = name.partition(".")[0]
    return {
        "part": (*(role for role in ROLES if not role.startswith("item_")), NO_COLUMN),
        "reason": (*STATUSES, NOT_CONTACTED, BLANK, OWN),
        "method": tuple(dict.fromkeys(method for method, _ in entries("methods"))),
        "answer": tuple(ANSWER_LABELS),
    }.get(family, SETTINGS[family].choices)


def _columns(candidates: Sequence[Candidate], study: Study | None) -> Iterator[Line]:
    for place, candidate in enumerate(candidates):
        roles = {index: role for role, columns in candidate.claims.items() for index in columns}
        if study and len(candidates) == len(study.ledger.pool.tables):
            header = study.ledger.pool.tables[place].header
            roles = {index: "method" for slot in header.shape.slots for index in slot.shown_by}
            roles |= {index: role for slot in header.shape.slots for role, index in slot.columns.items()}
            roles |= {index: role for role, columns in header.stated.items() for index in columns}
            roles |= {index: role for role, index in header.roles.items()}
        if candidate.kind.tallied:
            continue
        for index, heading in enumerate(candidate.headings):
            cells = [
                cell
                for cell in islice(cells_below(candidate.grid, index, candidate.last_row).values, 20)
                if not is_blank(cell)
            ]
            if heading or cells:
                private = names_people(heading) and index not in roles
                samples = "" if private else joined("; ", (text_of(cell)[:30] for cell in cells[:_SAMPLES]))
                name = _name("part", name_for(index, candidate.headings))
                yield Line(name, None, _choices_for(name), _explained(roles.get(index)) or _NOT_USED, samples)


def _words(candidates: Sequence[Candidate], study: Study | None, settings: Settings) -> list[Word]:
    """Those that are not known come first."""
    words = list(study.reading.words) if study else []
    for candidate in [] if study else candidates:
        for index in [*candidate.claims.get("reason", ()), *candidate.claims.get("status", ())]:
            column = cells_below(candidate.grid, index, candidate.last_row)
            rows = np.bincount(column.codes).tolist()
            for cell, number in islice(zip(column.values, rows, strict=False), 1, _MOST_WORDS):
                status = status_of(cell, settings.reason)
                words.append(Word("reason", text_of(cell), None if status == UNKNOWN else status, number))
    return sorted(words, key=lambda word: word.meaning is not None)


def _explained(name: str | None) -> str | None:
    if name in STATUSES:
        return glossed(name, label(name))
    return glossed(name, ROLES[name]) if name in ROLES else name


def _word_line(word: Word) -> Line:
    name = _name(word.about, word.text)
    rows = Message("question-rows", "{n:,} row", "{n:,} rows", n=word.rows)
    return Line(name, None, _choices_for(name), _explained(word.meaning) or _NOT_KNOWN, rows)


def _asks_about(message: str, candidates: Sequence[Candidate]) -> Iterator[str]:
    """The lines on which a message can be answered."""
    for advice in advice_in(message):
        family, _, word = advice.name.partition(".")
        if family == "ignore":
            yield _name("part", word)
        elif family != "column":
            yield _name(family, word) if word else family
        elif (column := advice.value.rpartition("|")[2]) != NO_COLUMN:
            by_letter = (
                name_for(index, each.headings)
                for each in candidates
                for index in range(len(each.headings))
                if column_letter(index) == column
            )
            yield _name("part", next(by_letter, column))
