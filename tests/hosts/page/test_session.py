"""The page's Python, with no browser."""

import json
import re
from base64 import b64decode
from pathlib import Path

import pytest

from tests.call_lists import CALLED_ON, clinic
from tests.hosts.page.registers import (
    EITHER_ORDER,
    PICTURE,
    UNKNOWN_WORD,
    as_csv,
    filled_call_list,
    forty_women,
)
from xl_usefx.hosts.page import files, records, results, session, texts
from xl_usefx.hosts.page.texts import TEXTS

EIGHT_STOP = forty_women(*["pregnant"] * 6, "side effects", "side effects")


class Page:
    """What the screen does."""

    def __init__(self):
        self.session, self.names = session.Session(), []

    def drop(self, name, content):
        Path(name).write_bytes(content)
        self.names += [name] * (name not in self.names)
        return self

    def reply(self, **request):
        return json.loads(self.session.reply(json.dumps({"files": self.names, **request})))

    def view(self, **request):
        return self.reply(**request)["view"]

    def figure(self, **request):
        found = self.view(**request)["results"]
        return found and found["charts"][0]["bars"][0]["length"]

    def save(self, output, **request):
        file = self.reply(output=output, **request)["file"]
        return file["name"], b64decode(file["bytes"])


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Page()


def test_her_rows_stand_under_their_parts_and_the_figure_is_the_one_worked_by_hand(page):
    view = page.drop("register.csv", EIGHT_STOP).view()
    (sheet,) = view["check"]["sheets"]
    assert [column["value"] for column in sheet["columns"]] == [
        "id",
        "method",
        "start",
        "last_seen",
        "stop",
        "reason",
    ]
    assert sheet["rows"][0] == {
        "number": 2,
        "cells": ["W0", "IUD", "2023-01-10", *["2023-03-20"] * 2, "pregnant"],
    }
    using, reasons = view["results"]["charts"]
    assert [bar["length"] for bar in using["bars"]] == pytest.approx([80, 80])
    assert [bar["length"] for bar in reasons["bars"]] == pytest.approx([15, 5])
    assert "calls" not in view["outputs"]  # nobody is out of sight


def test_no_figure_is_shown_that_rests_on_too_few_women(page):
    found = page.drop("register.csv", forty_women(*["pregnant"] * 20)).view(month=12)["results"]
    assert [(bar["length"], bar["range"]) for bar in found["charts"][0]["bars"]] == [(None, None)] * 2
    assert (len(found["charts"]), "50" in found["sentence"]) == (1, False)


def test_headings_that_are_not_known_are_answered_by_drop_downs(page):
    page.drop("register.csv", forty_women(*["pregnant"] * 8, headings=("Aa", "Bb", "Cc", "Dd", "Ee", "Ff")))
    answers = {}
    for place, role in enumerate(["id", "method", "start", "last_seen", "stop", "reason"]):
        column = page.view(answers=answers)["check"]["sheets"][0]["columns"][place]
        assert role in [choice["value"] for choice in column["choices"]]
        answers[column["setting"]] = role
    assert page.figure() is None
    assert page.figure(answers=answers) == pytest.approx(80)


def test_a_question_stands_first_with_an_answer_for_each_reading(page):
    (question,) = page.drop("register.csv", EITHER_ORDER).view()["check"]["questions"]
    figures = {
        each["settings"]["dates"]: page.figure(answers=each["settings"], month=6)
        for each in question["answers"]
    }
    assert (page.figure(), figures) == (None, pytest.approx({"dmy": 80, "mdy": 100}))


def test_settings_that_are_suggested_together_are_one_answer(page):
    page.drop("counts.csv", (Path(__file__).parents[2] / "field" / "counts-abbrev.csv").read_bytes())
    (answer,) = page.view()["check"]["questions"][0]["answers"]
    assert (page.view()["results"], bool(page.view(answers=answer["settings"])["results"])) == (None, True)


def test_a_word_is_answered_and_the_plan_carries_the_answer_to_the_next_file(page):
    (word,) = page.drop("May.csv", UNKNOWN_WORD).view()["check"]["unknown"]
    answers = {word["setting"]: "side_effects"}
    assert page.figure(answers=answers) == pytest.approx(75)
    name, plan = page.save("plan", answers=answers)
    later = Page().drop(name, plan)
    assert later.view()["results"] is None
    view = later.drop("June.csv", forty_women(*["kuumwa"] * 4)).view()
    assert (name, view["files"][0]["role"]) == ("May plan.xlsx", files.ROLE_NAMES["plan"])
    assert later.figure() == pytest.approx(90)


def test_an_answer_wins_over_the_plan(page):
    name, plan = page.drop("May.csv", EIGHT_STOP).save("plan")
    columns = page.drop(name, plan).view(answers={"part.Method": "none"})["check"]["sheets"][0]["columns"]
    assert columns[1]["value"] == "none"
    assert page.figure(answers={"reason.side effects": "lost"}) != page.figure() == pytest.approx(80)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_settings_file_from_notepad_is_known_by_what_it_holds(page, encoding):
    page.drop("a.csv", UNKNOWN_WORD).drop("b", "# Ours\r\n\r\nreason.kuumwa = other\r\n".encode(encoding))
    assert page.figure() == pytest.approx(75)


@pytest.mark.parametrize(
    "wrong", [{"typed": "cutof=2024-01-01"}, {"typed": '"'}, {"answers": {"dates": "x"}}]
)
def test_a_wrong_setting_stops_the_figure_and_says_why(page, wrong):
    view = page.drop("register.csv", EIGHT_STOP).view(**wrong)
    assert (view["results"], len(view["check"]["questions"]), view["outputs"]) == (None, 1, [])


def test_a_plan_with_a_mistake_is_not_passed_over(page):
    view = page.drop("register.csv", EIGHT_STOP).drop("plan.txt", b"format = 1\nexposure = soon").view()
    assert view["results"] is None
    assert "plan.txt" in view["check"]["questions"][0]["text"]


def test_a_file_that_cannot_be_read_is_named_beside_the_figure(page):
    view = page.drop("register.csv", EIGHT_STOP).drop("photo.png", PICTURE).view()
    assert [bool(file["trouble"]) for file in view["files"]] == [False, True]
    assert "photo.png" in view["results"]["cautions"][0]


def test_a_corrected_file_is_read_again_and_nothing_else_is(page, monkeypatch):
    read = []
    monkeypatch.setattr(files, "read_grids", lambda *a, own=files.read_grids: read.append("file") or own(*a))
    monkeypatch.setattr(
        records, "questions_about", lambda *a, own=records.questions_about: read.append("plan") or own(*a)
    )
    page.drop("register.csv", EIGHT_STOP).view()
    page.view(month=6, group="")
    page.view(answers={"dates": "ymd"})
    assert read == ["file", "plan", "plan"]
    assert page.drop("register.csv", forty_women(*["pregnant"] * 4)).figure() == pytest.approx(90)


def test_she_says_whether_several_files_are_several_clinics(page):
    page.drop("North.csv", EIGHT_STOP).drop("South.csv", forty_women(*["pregnant"] * 4).replace(b"W", b"S"))
    assert (page.view()["several"], page.figure()) == (True, None)
    apart, together = (page.view(apart=answer)["results"] for answer in (True, False))
    assert [row[:4] for row in apart["district"]["rows"]] == [
        ["North", "40", "8", "6"],
        ["South", "40", "4", "6"],
    ]
    assert (together["district"], page.figure(apart=False)) == (None, pytest.approx(85))


def test_files_that_clinics_sent_need_no_question_and_a_clinics_plan_is_its_own(page):
    name, share = Page().drop("North.csv", EIGHT_STOP).save("share")
    page.drop(name, share).drop("South.csv", UNKNOWN_WORD).drop("South plan.txt", b"reason.kuumwa=other")
    view = page.view()
    assert [row[:3] for row in view["results"]["district"]["rows"]] == [
        ["North", "40", "8"],
        ["South", "40", "10"],
    ]
    assert (view["several"], "share" in view["outputs"]) == (False, False)


def test_a_call_list_is_used_once_it_is_filled(page):
    before = page.drop("register.csv", as_csv(clinic(1)[0])).figure()
    assert "many" in page.reply(output="calls", sample="many")["trouble"]
    name, calls = page.save("calls", sample="30")
    assert page.drop(name, calls).view()["files"][1]["trouble"]
    assert page.figure() == before
    filled_call_list(Path(name), CALLED_ON)
    assert page.figure() > before


@pytest.mark.slow
def test_every_button_that_is_offered_gives_a_workbook(page):
    offered = page.drop("register.csv", as_csv(clinic(1)[0])).view()["outputs"]
    assert len(offered) == 9
    for output in [*offered, "template-paper"]:
        assert page.save(output, language="fr", group="Clinic", month=6)[1].startswith(b"PK")


def test_an_error_of_our_own_does_not_quote_her_data(page, monkeypatch):
    monkeypatch.setattr(results, "likely_of", lambda *_: {}["Made-up name"])
    trouble = page.drop("register.csv", EIGHT_STOP).reply()["trouble"]
    assert ("KeyError" in trouble, "Made-up name" in trouble) == (True, False)


def test_the_screen_uses_each_text_and_no_other():
    web = Path(texts.__file__).with_name("web")
    source = "".join(file.read_text("utf-8") for file in web.iterdir() if file.suffix in (".js", ".html"))
    named = {*re.findall(r"texts\.(\w+)", source), *re.findall(r'data-text="(\w+)"', source)}
    assert named <= set(TEXTS) <= {*named, *re.findall(r'"(\w+)"', source), "tooOld"}
