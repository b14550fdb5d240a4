"""The second step: questions with their answers, problems, and her first rows under what each column was taken for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.hosts.page.records import Records
from xl_usefx.hosts.page.views import View, menu
from xl_usefx.messages import Message, capitalised, joined, quoted
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.tables.headings import names_for
from xl_usefx.reading.follow.tables.table import place_of
from xl_usefx.reading.grid.cells import column_letter, text_of
from xl_usefx.reading.plan.advice import advice_for, advice_in
from xl_usefx.reading.plan.names import NO_COLUMN, OPEN, Given, placed
from xl_usefx.reading.plan.plan import place_of_plan
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, OWN
from xl_usefx.study.questions import Line, Questions, Sheet

_ROWS, _LETTERS, _MOST_SPANS = 5, 40, 30
_MOST_SHEETS, _MOST_COLUMNS, _MOST_PROBLEMS = 12, 300, 100
_SET_BY_THE_PAGE = ("language", "strict")
_MEANINGS = {
    **{status: capitalised(label(status)) for status in STATUSES},
    NOT_CONTACTED: Message("page-not-contacted", "She was not contacted"),
    BLANK: Message("page-blank", "The same as an empty cell"),
    OWN: Message("page-own", "A reason of its own"),
}
# What some answers assert, where the reader gives only their setting.
_ASSERTS = {
    "cohort=yes": Message(
        "page-cohort", "The rows that can be counted are a fair picture of all the women who started."
    ),
    "dates=dmy": Message("page-dmy", "The day comes first."),
    "dates=mdy": Message("page-mdy", "The month comes first."),
    "dates=ymd": Message("page-ymd", "The year comes first."),
}
_LABELS: dict[str, Mapping[str, str]] = {"reason": _MEANINGS, "answer": ANSWER_LABELS}


def check_of(records: Records) -> View | None:
    study, questions = records.examined, records.questions
    if not (study or records.refusal):
        return None
    problems, warnings = (study.reading.problems, study.reading.warnings) if study else ((), ())
    asked = [_asked(each) for each in problems if each.grave]
    if records.refusal and not asked:
        asked = [_told(records.refusal)]
    notes = [*map(_told, warnings), *(_asked(each) for each in problems[:_MOST_PROBLEMS] if not each.grave)]
    facts = study.reading.facts if study else ()
    words = [_word(line) for line in questions.words] if questions else []
    unknown = [word for word in words if not word["value"]]
    in_menus = {word["setting"] for word in unknown}
    for note in (*asked, *notes):  # a word's drop-down has all its meanings, and not only two
        note["answers"] = [
            each
            for each in note["answers"]
            if each["settings"].keys() - in_menus or len(each["settings"]) > 1
        ]
    return {
        "verdict": _verdict(records, len(notes)),
        "account": [joined(": ", fact) for fact in facts if fact[0] in (topics.ROWS, topics.CUTOFF)]
        + [_ONE_BY_ONE] * records.apart,
        "questions": asked,
        "unknown": unknown,
        "problems": notes,
        "sheets": list(islice(_sheets(questions, records), _MOST_SHEETS)) if questions else [],
        "words": [word for word in words if word["value"]],
        "others": [
            _other(line) for line in questions.others if line.choices and line.name not in _SET_BY_THE_PAGE
        ]
        if questions
        else [],
        "facts": facts,
    }


_ONE_BY_ONE = Message(
    "page-one-by-one",
    "To check one clinic's register, drop it here alone and save its plan. Then drop that plan in with all the files.",
)


def _verdict(records: Records, notes: int) -> str:
    if records.study is None:
        return Message("page-needs-answer", "There is no figure yet. Answer below, or correct the file.")
    if notes:
        return Message(
            "page-has-notes",
            "The data was read. Please look at {n:,} note.",
            "The data was read. Please look at {n:,} notes.",
            n=notes,
        )
    return Message("page-no-problem", "The data was read with no problem.")


def _asked(problem: Problem) -> View:
    """Where the buttons say what each answer means, the words about settings are left out."""
    if len(problem.options) > 1 and all(option.asserts for option in problem.options):
        problem = replace(problem, remedy="")
    return _told(problem.sentence(_MOST_SPANS, treated=not problem.grave), problem.options)


def _told(text: str, options: Sequence[Option] = ()) -> View:
    return {"text": text, "answers": list(map(_answer, options or _advised_in(text)))}


def _advised_in(text: str) -> list[Option]:
    """The settings that a message suggests. Those that it joins with ; are one answer."""
    answers: list[Given] = []
    before = None
    for advice in dict.fromkeys(each for each in advice_in(text) if each.name != "strict"):
        if f"{before}; {advice}" not in text:
            answers.append({})
        answers[-1][advice.name], before = advice.value, advice
    return list(map(Option, answers))


def _answer(option: Option) -> View:
    advice = advice_for(option.settings)
    says = (
        option.asserts or _ASSERTS.get(advice) or Message("page-use-setting", "Use {advice}", advice=advice)
    )
    return {"label": says, "settings": {name: str(text_of(value)) for name, value in option.settings.items()}}


def _sheets(questions: Questions, records: Records) -> Iterator[View]:
    grids = [sheet.grid for sheet in questions.sheets]
    for sheet in questions.sheets:
        grid, width = sheet.grid, min(len(sheet.grid.columns), _MOST_COLUMNS)
        place = place_of_plan(grid, grids) if len(grids) > 1 else ""
        below = np.arange(sheet.header_row + 1, min(grid.height, sheet.header_row + 20 * _ROWS))
        rows = list(
            islice((row for row in below.tolist() if any(c is not None for c in grid.row(row))), _ROWS)
        )
        yield {
            "title": place_of(grid),
            "columns": [_column(sheet, index, place, records) for index in range(width)],
            "rows": [
                {"number": number + 1, "cells": [_short(text_of(cell)) for cell in grid.row(row)[:width]]}
                for row, number in zip(rows, grid.own_rows(np.array(rows, int)).tolist(), strict=True)
            ],
        }


def _column(sheet: Sheet, index: int, place: str, records: Records) -> View:
    if index >= len(sheet.headings):  # a table of counts, whose headings are its reasons
        heading = _short(text_of(sheet.grid.columns[index][sheet.header_row]))
        return {"setting": "", "label": heading, "about": "", **menu("", ())}
    setting = placed(place, f"part.{names_for(sheet.headings)[index].replace('=', ' ')}")
    role = sheet.roles.get(index, NO_COLUMN)
    if records.examined is None and (said := text_of(records.given.get(setting))) in (*ROLES, NO_COLUMN):
        role = said
    of_a_form = any(each.startswith("item_") for each in sheet.roles.values())
    choices: list[tuple[str, str]] = [(NO_COLUMN, Message("page-not-used", "not used"))]
    choices += [pair for pair in ROLES.items() if of_a_form or not pair[0].startswith("item_")]
    heading = _short(sheet.headings[index]) or column_letter(index)
    return {"setting": setting, "label": heading, "about": "", **menu(role, choices)}


def _word(line: Line) -> View:
    family, _, word = line.name.rpartition("] ")[2].partition(".")
    labels = _LABELS.get(family, {})
    value = line.value or text_of(line.answer).replace(OPEN, "")
    choices = [(choice, labels.get(choice, choice.replace("_", " "))) for choice in line.choices]
    choices += [("", Message("page-choose-meaning", "Choose what it means…"))] * (not value)
    return {"setting": line.name, "label": quoted(word, 80), "about": line.about, **menu(value, choices)}


def _other(line: Line) -> View:
    choices = [("", Message("page-not-set", "(not set)")), *((choice, choice) for choice in line.choices)]
    return {
        "setting": line.name,
        "label": line.name,
        "about": line.about,
        **menu(text_of(line.answer), choices),
    }


def _short(text: str) -> str:
    return text if len(text) <= _LETTERS else text[: _LETTERS - 1] + "…"
