"""The commands, their workbooks and the formulas leave no English, and programs get what they always did."""

import csv
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.call_lists import CALLED_ON, STOPPED, ten_women
from tests.pseudo_language import pseudo_french  # noqa: F401
from xl_usefx import UsefxError
from xl_usefx.core.statuses import REASONS, STATUSES
from xl_usefx.functions import CHECKDATA, CONTINUATION, FUNCTIONS
from xl_usefx.functions.fitting import fitted
from xl_usefx.messages import Message, in_language, sentences
from xl_usefx.reading.plan.advice import advice_in, setting
from xl_usefx.reading.plan.settings import SETTINGS
from xl_usefx.reading.plan.text import given_in_file
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.reading.vocabulary.lookup import entries
from xl_usefx.study.calls.choices import RESULTS, choice_for, decoded

pytestmark = pytest.mark.usefixtures("pseudo_french")

FIELD = Path(__file__).parent.parent / "field"
REGISTERS = [path for path in sorted(FIELD.glob("*.[cx]*")) if not path.stem.endswith("words")]
FRENCH = ("--language", "fr")
# Names that are typed, and so are the same in every language.
FIXED = {
    *(*SETTINGS, *ROLES, *STATUSES, "usefx", "format", "none", "unused", "blank", "own", "not_contacted"),
    *(choice for each in SETTINGS.values() for choice in each.choices),
    *(method for method, _ in entries("methods")),
    *("implanon", "dmpa"),
}
FROM_BABEL = r"\d+ \w+ \d{4}|\b(et|ou)\b"
SETTING_ASIDE = r"\([^()]*=[^()]*\)"
USERS_OWN = r'"[^"]*"|[\w.]+(\.[^=;]+)?=[^;,\s]*|\S+\.(csv|xlsx|txt|doc)|--\w+|#USEFX|UTF-8'


def english_in(text):
    rest = re.sub(f"{USERS_OWN}|{FROM_BABEL}", "", re.sub(SETTING_ASIDE, "", text))
    return {word for word in re.findall(r"[A-Za-z][a-z_-]+", rest) if word.lower() not in FIXED}


def words_of(sheet, columns):
    cells = (
        cell for column in columns for cell in sheet[column] if not sheet.row_dimensions[cell.row].hidden
    )
    return "\n".join([sheet.title, *(cell.value for cell in cells if isinstance(cell.value, str))])


@pytest.mark.parametrize("path", REGISTERS, ids=lambda path: path.name)
def test_check_leaves_no_english(usefx, path):
    run = usefx("check", path, *FRENCH)
    assert run.out or run.err
    assert english_in(run.out + run.err) == set()


@pytest.mark.parametrize(
    "arguments",
    [
        "rates register.csv --at 3,60",
        "rates register.csv --at soon",
        "rates register.csv --where ward=1",
        "rates register.csv --set cutof=1",
        "rates register.csv --confidence 7",
        "rates register.csv --settings missing.txt",
        "rates register.csv --settings register.csv",
        "check missing.csv",
        "check register.csv --draft draft.txt",
        "report register.csv -o report.doc",
        "report register.csv -o register.csv",
        "calls register.csv -o calls.xlsx --sample 1",
        "calls register.csv -o missing/calls.xlsx",
    ],
)
def test_commands_leave_no_english(usefx, arguments):
    run, english = usefx(*arguments.split(), *FRENCH), usefx(*arguments.split())
    assert english_in(run.out + run.err) <= {"settings"}
    assert english_in(english.out + english.err) - {"settings"}
    assert run.code == english.code


@pytest.mark.slow
def test_the_demo_leaves_no_english(usefx):
    run = usefx("demo", *FRENCH)
    assert (run.code, len(run.out.splitlines()), english_in(run.out)) == (0, 4, set())


def test_a_table_has_the_same_figures_with_decimal_commas(usefx):
    english, french = (usefx("rates", "register.csv", "--at", 3, *more).out for more in ((), FRENCH))
    assert re.findall(r"\d+,\d", french) == [
        each.replace(".", ",") for each in re.findall(r"\d+\.\d", english)
    ]
    assert "25,0" in french  # one of the four changed method


@pytest.mark.parametrize("form", ["csv", "json"])
def test_programs_get_the_same_in_every_language(usefx, form):
    with Path("register.csv").open("a", encoding="utf-8") as file:
        file.write("5,,2020-04-25,,2020-09-01,zzz\n6,,2020-05-25,2020-06-01,2020-06-01,lost\n")
    asked = ("rates", "register.csv", "--by", "start", "--set", "bands.start=quarter", "--format", form)
    english = usefx(*asked).out
    assert usefx(*asked, *FRENCH).out == english
    assert "2020 Q2" in english
    assert form == "csv" or ("is not known" in english and "were lost" in english)


@pytest.mark.parametrize("draft", ["draft.xlsx", "draft.txt"])
def test_drafted_settings_read_back_whole(usefx, draft):
    usefx(
        "check", "register.csv", "--draft", draft, "--set", "reason.pregnant=other; exposure=whole", *FRENCH
    )
    assert given_in_file(draft) == {"reason.pregnant": "other", "exposure": "whole", "language": "fr"}
    in_english = usefx("rates", "register.csv", "--at", 3, "--settings", draft, "--language", "en")
    assert "Other reason" in in_english.out


def test_the_settings_workbook_leaves_no_english_and_is_found_on_any_sheet(usefx):
    usefx("check", "register.csv", "--draft", "draft.xlsx", *FRENCH)
    workbook = load_workbook("draft.xlsx")
    settings, answers, check, _ = workbook.worksheets
    assert english_in(words_of(settings, "CE") + words_of(answers, "AB") + words_of(check, "AB")) == set()
    assert english_in(re.sub(r"(?m)^(part|reason)\..*", "", words_of(settings, "A"))) == set()
    workbook.move_sheet(settings, 2)
    workbook.save("draft.xlsx")
    assert given_in_file("draft.xlsx") == {"language": "fr"}


def test_a_call_list_is_read_in_english_after_its_translation_has_changed(usefx, pseudo_french):  # noqa: F811
    with Path("ten.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(ten_women())
    rates = []
    for name, language in (("english.xlsx", ()), ("french.xlsx", FRENCH)):
        usefx("calls", "ten.csv", "-o", name, *language)
        workbook = load_workbook(name)
        calls, lists = workbook.worksheets
        using, stopped, not_reached = (cell.value for cell in lists["B"][:3])
        side_effects = lists["A"][REASONS.index("side_effects")].value
        answers = [(using, CALLED_ON), (stopped, STOPPED[1], side_effects), (not_reached,)]
        for row, answer in zip(calls[calls.max_row - 2 : calls.max_row], answers, strict=True):
            for cell, value in zip(row[-3:], answer, strict=False):
                cell.value = value
        workbook.save(name)
        pseudo_french.spelling += 1
        rates.append(usefx("rates", "ten.csv", "--calls", name, "--format", "csv").out)
    assert rates[0] == rates[1]
    assert "side_effects" in rates[0]
    assert english_in(words_of(calls, "AKLM").replace("xl_usefx call list", "")) == set()


def test_the_codes_of_a_call_list_never_change():
    choices = [in_language(choice_for(meaning), "fr") for meaning in (*RESULTS, *REASONS)]
    assert [choice.split()[-1] for choice in choices] == [
        "[A]",
        "[B]",
        "[C]",
        *(f"[R{n}]" for n in range(1, 8)),
    ]
    assert list(map(decoded, choices)) == [*RESULTS, *REASONS]
    assert decoded("Moved [X]") == "Moved [X]"


def test_checkdata_leaves_no_english_below_its_column_names():
    rows = [["start", "stop", "reason"], ["2020-01-05", "2020-03-01", "zzz"], ["2020-01-09", None, None]]
    table = CHECKDATA(rows, "language=fr")
    assert table[0] == ["topic", "row", "column", "value", "detail"]
    assert english_in("\n".join(f"{row[0]} {row[4]}" for row in table[1:])) == set()


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", ["weeks.csv", "calendar.csv", "counts-abbrev.csv"])
def test_advice_survives_in_a_cell(name, language):
    with (FIELD / name).open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    with pytest.raises(UsefxError) as raised:
        CONTINUATION(rows, 12, language=language)
    [[line]] = FUNCTIONS["CONTINUATION"].for_cells([rows, 12, None, f"language={language}"])
    advice = list(advice_in(raised.value.message))
    assert advice
    assert len(line) <= 255
    assert [each for each in advice if each not in line] == []
    assert bool(english_in(line)) == (language == "en")


def test_settings_that_are_far_apart_are_all_kept():
    words = Message("no-problems", "No problems.")
    first, second = setting("dates", "dmy"), setting("reason", "other", "Gone to the city")
    short = fitted(sentences(*[words] * 20, first, *[words] * 30, second, *[words] * 20), 255)
    assert (len(short) <= 255, first in short, second in short) == (True, True, True)
    assert short.startswith(words)


def test_settings_without_fill_are_refused_in_the_language(usefx):
    result = usefx("template", "clinic", "-o", "a.xlsx", "--cutoff", "2024-06-30", *FRENCH)
    assert result.code == 2
    assert result.err.startswith("usefx: --")
    assert not english_in(result.err)
