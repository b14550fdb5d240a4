"""From a register to a report, with a made-up user at the windows. tests/wine shows the real windows."""

import csv
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from datetime import date
from io import BytesIO
from pathlib import Path
from shutil import copy

import openpyxl
import pytest
from msoffcrypto.format.ooxml import OOXMLFile

from tests.hosts.filling_in import (
    LOST,
    UNKNOWN,
    answer_calls,
    answering,
    due_next_week,
    women_on,
    write_on_due_list,
)
from tests.pseudo_language import pseudo_french  # noqa: F401 (a fixture)
from xl_usefx.district.gathering import read_district
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.desktop import reporting
from xl_usefx.hosts.desktop.asking import Answer, with_suggestion
from xl_usefx.hosts.desktop.reporting import make_report
from xl_usefx.messages import Message, leaves, speaking

pytestmark = pytest.mark.slow

CONTINUE, WORKBOOK, CANCEL = Answer(), Answer(in_workbook=True), None
# Made up. In month 1, one of four stops with a reason that is in no list; the others are followed for over a year.
ROWS = "2023-01-14,,2023-01-25,Zorb,IUD\n" + "2023-01-14,2024-06-20,,,Implant\n" * 3
CALLS = Answer(wants=Beside.CALLS)


class User:
    def __init__(self, *answers, files=(), outputs=(), texts=(), on_opening=lambda file: None):
        self.answers, self.files, self.outputs = list(answers), list(files), list(outputs)
        self.questions, self.told, self.opened, self.on_opening = [], [], [], on_opening
        self.texts, self.boxes = list(texts), []

    def choose_files(self):
        return self.files

    def choose_output(self, suggestion):
        return self.outputs.pop(0)

    def ask(self, question, earlier):
        self.questions.append(question)
        return self.answers.pop(0)

    def ask_text(self, text, hidden=False):
        self.boxes.append((text, hidden))
        return self.texts.pop(0)

    def tell(self, text):
        self.told.append(text)

    def wait_for(self, text, work):
        with ThreadPoolExecutor(1) as background:  # as behind the real window
            return background.submit(copy_context().run, work).result()

    def open(self, file):
        self.opened.append(file)
        self.on_opening(file)


@pytest.fixture
def register(tmp_path):
    file = tmp_path / "Clínica.csv"
    file.write_text("start,last visit,stop,reason,method\n" + ROWS * 100)
    return file


def text_of(file):
    return "\n".join(
        str(cell) for sheet in openpyxl.load_workbook(file) for row in sheet.values for cell in row
    )


@pytest.fixture
def lost(tmp_path):
    with (tmp_path / "Lost.csv").open("w", newline="") as file:
        csv.writer(file).writerows(LOST)
    return tmp_path / "Lost.csv"


def said_in(texts):
    return {message.code: message.facts for text in texts for message in leaves(text, Message)}


def locked(register, password):
    book, plain, file = openpyxl.Workbook(), BytesIO(), register.with_suffix(".xlsx")
    for line in register.read_text().splitlines():
        book.active.append(line.split(","))
    book.save(plain)
    with file.open("wb") as written:
        OOXMLFile(plain).encrypt(password, written)
    return file


def test_a_question_is_shown_and_a_new_reading_is_seen_before_the_report(register):
    answer = Answer(f"{UNKNOWN}=pregnancy", by="method")
    user = User(answer, answer, files=[register])
    assert make_report([], user)
    first, second = user.questions
    assert f"{UNKNOWN}=other" in first.suggestions
    assert (second.heading.code, second.suggestions) == ("desktop-ready", ())
    assert "method" in second.columns
    assert Beside.CALLS not in second.offers
    assert (user.opened, user.told) == ([register.with_name("Clínica report.xlsx")], [])
    assert "Of 100 women who started, 75 were still using" in text_of(*user.opened)
    assert "Implant" in text_of(*user.opened)


def test_answers_in_the_workbook_are_used_now_and_next_time(register):
    user = User(
        Answer("exposure=whole", in_workbook=True), CONTINUE, on_opening=answering(UNKNOWN, "pregnancy")
    )
    assert make_report([register], user)
    settings, report = user.opened
    assert settings == register.with_name("Clínica settings.xlsx")
    assert "\nexposure\nwhole\n" in text_of(settings)

    later = User(CONTINUE)
    assert make_report([settings, report, register], later)
    (question,) = later.questions
    assert question.heading.code == "desktop-ready"
    assert said_in(question.paragraphs)["desktop-uses-plan"] == {"file": settings.name}


def test_a_kept_plan_takes_new_rows_and_asks_about_a_new_column(register):
    register.write_text(register.read_text().replace("Zorb", "pregnancy"))
    make_report([register], user := User(WORKBOOK, CANCEL))
    assert ["desktop-offers-plan" in said_in(each.paragraphs) for each in user.questions] == [True, False]
    register.write_text(register.read_text() + "2023-03-14,2024-06-20,,,Implant\n")
    make_report([register], user := User(CANCEL))
    assert user.questions[0].heading.code == "desktop-ready"

    register.write_text(register.read_text().replace("method\n", "method,Blip\n").replace("IUD\n", "IUD,x\n"))
    make_report([register], user := User(CANCEL))
    (stale,) = user.questions
    assert (stale.heading.code, "Blip" in stale.paragraphs[0]) == ("desktop-refused", True)
    answer = Answer(stale.suggestions[0])
    assert make_report([register], User(answer, answer))


def test_what_a_check_found_comes_before_the_figure(lost):
    make_report([lost], user := User(CANCEL))
    first, second, *_ = user.questions[0].paragraphs
    assert "look-for-stops" in said_in([first])
    assert "likely-at-most" in said_in([second])  # half are out of sight, and no removal is recorded


def test_a_workbook_with_a_wrong_answer_is_opened_again_as_it_is(register):
    assert not make_report([register], User(WORKBOOK, CANCEL, on_opening=answering(UNKNOWN, "perhaps")))
    settings = register.with_name("Clínica settings.xlsx")
    before, user = settings.read_bytes(), User(WORKBOOK, CANCEL)
    assert not make_report([register], user)
    assert "perhaps" in user.questions[0].paragraphs[0]
    assert (user.opened, settings.read_bytes()) == ([settings], before)


@pytest.mark.parametrize("content", [b"", b"\0\1\2", None])
def test_a_file_that_is_no_register_is_explained_and_nothing_is_written(tmp_path, content):
    file = tmp_path / "letter.xlsx"
    if content is not None:
        file.write_bytes(content)
    user = User(CONTINUE, CANCEL)
    assert not make_report([file], user)
    assert [question.heading.code for question in user.questions] == ["desktop-refused"] * 2
    assert set(tmp_path.iterdir()) <= {file}


def test_calls_are_offered_where_the_range_leads_and_their_answers_are_used_next_time(lost):
    user = User(CALLS, CALLS, CALLS, CANCEL, texts=[CANCEL, "ten", "30"])
    assert not make_report([lost], user)
    calls = lost.with_name("Lost calls.xlsx")
    assert all(Beside.CALLS in question.offers for question in user.questions)
    assert [text.code for text in user.told] == ["calls-not-a-number", "desktop-calls-next"]
    assert (user.opened, women_on(calls)) == ([calls], 30)

    answer_calls(calls)
    later = User(CONTINUE)
    assert make_report([calls, lost], later)
    (question,) = later.questions
    assert "The answers in Lost calls.xlsx are used." in "".join(question.paragraphs)
    assert "Of 100 women who started, about 50 were still using" in text_of(*later.opened)


def test_a_list_that_cannot_be_used_is_named_and_not_replaced(lost):
    make_report([lost], User(CALLS, CANCEL, texts=[""]))
    calls = lost.with_name("Lost calls.xlsx")
    assert women_on(calls) == 100
    answer_calls(calls, date(2022, 1, 1))
    before, user = calls.read_bytes(), User(CALLS, CONTINUE, texts=["5"])
    assert make_report([lost], user)
    assert user.questions[0].heading.code == "desktop-doubts"
    assert "desktop-calls-unused" in said_in(user.questions[0].paragraphs)
    assert ([text.code for text in user.told], calls.read_bytes()) == (["desktop-calls-answered"], before)
    assert "Called:" not in text_of(*user.opened)


def test_the_window_leads_with_the_figure_unless_too_few_were_followed(register):
    def leading(file):
        make_report([file], user := User(CANCEL))
        return said_in(user.questions[0].paragraphs[:1])

    assert str(leading(register)["report-finding"]["number"]) == "75"
    register.write_text("start,last visit,stop,reason,method\n" + ROWS)
    assert "report-rate-held-back" in leading(register)


def test_each_product_is_saved_beside_the_register_and_opened(register):
    kinds = [Beside.DUE, Beside.ACTIVITY, Beside.WALL, Beside.SHARE]
    user = User(*(Answer(wants=kind) for kind in kinds), CANCEL)
    make_report([register], user)
    assert list(user.questions[0].offers) == kinds
    assert [file.name for file in user.opened] == [f"Clínica {kind.value}.xlsx" for kind in kinds]
    assert {"due-confidential", "button-share-next"} <= set(said_in(user.told))
    assert "about 75" in text_of(user.opened[2])
    assert read_district([user.opened[3]]).life_table().continuation().at(12).rate == pytest.approx(0.75)


def test_the_due_list_keeps_what_was_written_on_it(tmp_path):
    log, other = tmp_path / "Log.csv", tmp_path / "other.xlsx"
    with log.open("w", newline="") as file:
        csv.writer(file).writerows(due_next_week())
    user = User(Answer(wants=Beside.DUE), CANCEL)
    make_report([log], user)
    assert "Made-up name" in text_of(*user.opened)

    written = write_on_due_list(*user.opened)
    later = User(Answer(wants=Beside.DUE), CANCEL, outputs=[other])
    make_report([log], later)
    assert (later.told[0].code, later.opened) == ("due-has-writing", [other])
    assert user.opened[0].read_bytes() == written


def test_the_files_that_clinics_sent_or_their_folder_give_the_districts_report(register, tmp_path):
    make_report([register], user := User(Answer(wants=Beside.SHARE), CANCEL))
    (sent := tmp_path / "Sent").mkdir()
    user.opened[0].rename(sent / "North share.xlsx")
    register.write_text(register.read_text() + "2023-02-14,,2023-02-25,pregnancy,IUD\n" * 200)
    make_report([register], user := User(Answer(wants=Beside.SHARE), CANCEL))
    user.opened[0].rename(sent / "South share.xlsx")
    for chosen, report in (list(sent.iterdir()), "Sent/district report.xlsx"), ([sent], "Sent report.xlsx"):
        user = User(CONTINUE)
        assert make_report(chosen, user)
        assert (user.opened, user.questions[0].offers) == ([tmp_path / report], ())
        assert {"North", "South"} <= set(text_of(*user.opened).splitlines())


def test_a_register_that_gives_no_rate_still_gives_its_summary(tmp_path):
    removals = Path(copy(Path(__file__).parents[2] / "field/removals-only.csv", tmp_path))
    make_report([removals], user := User(Answer(wants=Beside.ACTIVITY), CANCEL))
    refused = user.questions[0]
    assert (refused.heading.code, refused.offers) == ("desktop-refused", (Beside.DUE, Beside.ACTIVITY))
    assert user.opened == [tmp_path / "removals-only activity.xlsx"]


def test_counts_have_no_due_list(tmp_path):
    (counts := tmp_path / "counts.csv").write_text("month,user,pregnancy\n12,50,5\n")
    make_report([counts], user := User(CANCEL))
    assert {Beside.DUE, Beside.ACTIVITY}.isdisjoint(user.questions[0].offers)


def test_a_password_is_asked_for_until_it_is_right_and_then_not_again(register, tmp_path):
    file = locked(register, "sécret 1")
    user = User(CONTINUE, WORKBOOK, CONTINUE, texts=[CANCEL, "wrong", "sécret 1"])
    assert make_report([file], user)
    assert user.questions[0].paragraphs[0].endswith("Press Continue, and then type the password.")
    assert [("is wrong" in text, hidden) for text, hidden in user.boxes] == [(False, True)] * 2 + [
        (True, True)
    ]
    assert set(tmp_path.iterdir()) == {register, file, *user.opened}
    assert not any("sécret" in text_of(each) for each in user.opened)
    assert "Implant" in text_of(user.opened[0])


def test_choosing_no_file_does_nothing():
    user = User()
    assert not make_report([], user)
    assert not user.told


def test_a_column_that_is_not_there_is_asked_for_again(register):
    user = User(Answer(by="Ward"), CANCEL)
    assert not make_report([register], user)
    assert "Ward" in user.questions[1].paragraphs[0]
    assert "method" in user.questions[1].columns


def test_where_the_report_cannot_be_saved_she_chooses_a_place_but_not_the_register(register, tmp_path):
    register.with_name("Clínica report.xlsx").mkdir()
    before, user = register.read_bytes(), User(CONTINUE, outputs=[register, tmp_path / "other.xlsx"])
    assert make_report([register], user)
    assert [text.code for text in user.told] == ["output-is-folder", "output-is-input"]
    assert (user.opened, register.read_bytes()) == ([tmp_path / "other.xlsx"], before)


def test_her_own_file_of_the_same_name_is_kept_and_with_no_spreadsheet_program_she_is_told(
    register, tmp_path
):
    def no_program(file):
        raise OSError

    register.with_name("Clínica report.xlsx").write_text("her work")
    user = User(CONTINUE, on_opening=no_program)
    assert make_report([register], user)
    (kept,) = tmp_path.glob("*-kept-*")
    assert kept.read_text() == "her work"
    assert kept.name in user.told[0]
    assert "no program that opens it" in user.told[1]


def test_a_fault_of_ours_is_shown_without_its_text(register, monkeypatch):
    monkeypatch.setattr(reporting, "_report", lambda *given: {}["a patient's name"])
    user = User(CONTINUE)
    assert not make_report([register], user)
    assert "KeyError" in user.told[0]
    assert "patient" not in user.told[0]


@pytest.mark.parametrize(
    ("typed", "after"),
    [
        ("", "dates=dmy"),
        ("dates=mdy; exposure=whole", "exposure=whole; dates=dmy"),
        ("not a setting", "not a setting; dates=dmy"),
    ],
)
def test_a_suggestion_takes_the_place_of_another_answer_to_its_question(typed, after):
    assert with_suggestion(typed, "dates=dmy") == after
    assert with_suggestion(typed, "dates=dmy; kind=visits") == f"{after}; kind=visits"


@pytest.mark.parametrize(("settings", "in_english"), [("", False), ("language=en", True)])
@pytest.mark.usefixtures("pseudo_french")
def test_the_report_is_in_the_language_of_the_windows_unless_a_setting_differs(
    register, settings, in_english
):
    user = User(Answer(settings), Answer(settings))
    with speaking("fr"):
        assert make_report([register], user)
    assert f"{UNKNOWN}=other" in user.questions[0].suggestions
    assert ("women who started" in text_of(*user.opened)) == in_english
