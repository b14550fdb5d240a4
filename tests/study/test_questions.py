"""The lines of a draft and of a whole plan. All names here are made up."""

from datetime import date

import pytest

from tests.registers import HEADINGS
from tests.said import saying
from tests.study.made_up import CUTOFF, MONTH_4, START, books, clinic, day
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.plan.problems import Option, Problem
from xl_usefx.reading.plan.text import given_in
from xl_usefx.study.plan_text import plan_bytes
from xl_usefx.study.questions import Sheet, _asked_on_lines, questions_about

SOUND = [[f"w{n}", *her] for n, her in enumerate(clinic(0, 6, 30))]


def rows(*reasons, **more):
    """The sound women, and one more for each reason. Each further column is filled from the top."""
    women = [*SOUND, *([f"x{n}", "IUD", START, MONTH_4, MONTH_4, word] for n, word in enumerate(reasons))]
    cells = (
        [*her, *(column[n] if n < len(column) else None for column in more.values())]
        for n, her in enumerate(women)
    )
    return [[*HEADINGS, *more], *cells]


def asked(table, settings="", whole=False):
    return questions_about(books(table), given_in(settings), whole)


def by_name(questions):
    return {line.name: line for line in (*questions.columns, *questions.words, *questions.others)}


def samples(cells, heading="Tag", role=None):
    return Sheet(
        grid_of([[heading], *([cell] for cell in cells)]), 0, (heading,), {0: role} if role else {}
    ).samples(0)


@pytest.mark.parametrize(
    ("cells", "shown"),
    [
        ([None, "-", 1, "B2", "Depo", "yes"], "1; B2; Depo"),
        (["Okello", "0722555123", "20210403", date(2021, 4, 3)], "2021-04-03"),
        (["Kisumu"] * 9, "Kisumu"),
        (["Kisumu"] * 8 + [None] * 9, ""),
        (["Ann Okello"] * 9, ""),
        ([f"Ward{n}" for n in range(11)] * 9, "Ward0; Ward1; Ward2"),
        ([f"Ward{n}" for n in range(12)] * 9, ""),
        (["a-" * 20], "a-" * 15),
        ([*(f"Okello{n}" for n in range(48)), 1, 2], "1"),
    ],
)
def test_samples_are_ours_or_recur(cells, shown):
    assert samples(cells) == shown


def test_ids_and_names_have_no_samples():
    assert [samples([1], *column) for column in (("No", "id"), ("Name",), ("Name", "method"))] == [
        "",
        "",
        "1",
    ]


def test_a_draft_has_a_line_for_each_column_word_and_setting():
    found = asked(
        rows("zzz", Age=[20], **{"": [], " ": [7]}), "exposure=whole; reason.PAIN=other; part.Age=none"
    )
    lines = by_name(found)
    assert [line.name for line in found.columns] == [f"part.{name}" for name in (*HEADINGS, "Age", "I")]
    assert [(line.name, line.value) for line in found.words[:2]] == [
        ("reason.zzz", ""),
        ("reason.pain", "other"),
    ]
    assert {name: line.answer for name, line in lines.items() if line.answer} == {
        "exposure": "whole",
        "reason.pain": "other",
        "part.Age": "none",
    }
    assert (lines["part.stop"].now, lines["part.stop"].about, lines["part.stop"].value) == (
        saying("role-stop"),
        "2022-04-20",
        "",
    )
    assert (lines["part.I"].now.code, lines["part.I"].value) == ("question-not-used", "unused")
    assert (lines["reason.pain"].now, lines["reason.pain"].about) == (saying("status-other"), saying(n=6))
    assert (lines["reason.zzz"].now.code, lines["reason.zzz"].question) == (
        "question-not-known",
        saying(values="zzz"),
    )
    assert "Counted" not in lines["reason.zzz"].question
    assert (lines["exposure"].choices, lines["exposure"].about.code) == (
        ("half", "whole"),
        "help-setting-exposure",
    )
    assert ("cutoff" in lines, "interval" in lines, "cover" in lines, found.whole) == (
        True,
        False,
        False,
        False,
    )
    assert {"stop", "unused", "none"} <= set(lines["part.Age"].choices) - {"item_2"}
    assert "item_2" not in lines["part.Age"].choices
    assert "own" in lines["reason.zzz"].choices


def test_a_draft_is_of_a_size_that_can_be_read():
    words = asked(rows("y" * 200, "z" * 201, *(f"zz{n}" for n in range(310)))).words
    assert (
        "reason." + "y" * 200 in [line.name for line in words],
        "z" * 201 in str(words),
        sum(bool(line.now) for line in words),
    ) == (True, False, 300)


def test_a_whole_plan_has_each_decision_with_its_basis():
    found = asked(rows("zzz", Age=[20, 21]), "confidence=90%; method.IUD=Coil; column.stop=E", whole=True)
    lines = by_name(found)

    def told(name):
        return lines[name].answer, lines[name].now.code, lines[name].about

    assert told("column.start") == ("start", "basis-listed", "2022-01-10")
    assert told("column.stop") == ("stop", "basis-stated", "2022-04-20")
    assert (lines["part.Age"].answer, lines["part.Age"].about) == ("unused", "20; 21")
    assert told("reason.pain") == ("side_effects", "basis-listed", saying(n=6))
    assert (lines["confidence"].answer, lines["reason.zzz"].answer, lines["cutoff"].answer) == (
        "90%",
        "?",
        None,
    )
    assert (lines["cutoff"].value, lines["cutoff"].why, lines["exposure"].why) == (
        str(CUTOFF),
        saying("cutoff-latest"),
        "",
    )
    assert lines["column.start"].choices == (*HEADINGS, "Age", "none")
    assert "iud" in lines["method.IUD"].choices
    assert (lines["strict"].answer, lines["planned"].answer[0], found.whole) == (None, "p", True)
    unanswered = [line.answer is None for line in found.others if line.now != "inferred"]
    assert unanswered == sorted(unanswered)


def test_a_word_that_may_be_a_name_is_not_written_unless_she_has_written_it():
    table = rows("see Okello", "Ann", "Odum", "zzzz", Name=["Ann Okello Odum"])
    assert [line.name for line in asked(table, whole=True).words if line.answer == "?"] == [
        "reason.Ann",
        "reason.zzzz",
    ]
    assert "reason.Odum" in by_name(asked(table, "reason.Odum=?", whole=True))


def test_a_grave_question_waits_on_its_columns_line():
    table = rows(Tarehe=[None] * 6 + [day(100 + 9 * n) for n in range(14)])
    for her in table[7:21]:
        her[3] = her[6]
    draft, plan = asked(table).columns[0], asked(table, whole=True).columns[0]
    assert (draft.name, draft.answer, plan.name, plan.answer, plan.now) == (
        "part.Tarehe",
        None,
        "part.Tarehe",
        "?",
        "",
    )
    assert draft.question == plan.question == saying(heading="Tarehe")


def test_a_stale_plan_keeps_its_answers_and_is_looked_at_afresh():
    plan = {
        line.name: line.answer
        for line in by_name(asked(rows(), "reason.pain=other", True)).values()
        if line.answer
    }
    same, again = (by_name(questions_about(books(table), plan, True)) for table in (rows(), rows(Age=[20])))
    assert (again["reason.pain"].answer, again["part.Age"].answer, again["part.Age"].question) == (
        "other",
        "unused",
        "",
    )
    assert (same["planned"].answer == plan["planned"], again["planned"].answer == plan["planned"]) == (
        True,
        False,
    )
    assert by_name(questions_about(books(rows(Age=[20])), plan))["part.Age"].question == saying("new-column")


def test_data_that_is_refused_is_shown_as_it_seems():
    found = asked(rows("zzz", "zzz"), "column.method=Njia", whole=True)
    assert (found.study, bool(found.refusal), found.whole) == (None, True, False)
    assert [(line.name, line.value, line.about.facts["n"]) for line in found.words] == [
        ("reason.zzz", "", 2),
        ("reason.pain", "side_effects", 6),
    ]
    assert (found.sheets[0].headings, found.sheets[0].roles[2]) == (tuple(HEADINGS), "start")
    assert asked([["month", "user", "other"], [1, 5, 2]]).columns == []


def text(questions):
    return plan_bytes(questions).decode("utf-8-sig").split("\r\n")


def test_a_drafts_text_changes_nothing_until_a_mark_is_taken_off():
    lines = text(asked(rows("zzz"), "exposure=whole; column.stop=stop"))
    assert [line for line in lines if line[:1] not in "#"] == [
        "format = 1",
        "column.stop = stop",
        "exposure = whole",
    ]
    assert {"# column.start = start", "# reason.pain = side_effects", "# reason.zzz = ?"} <= set(lines)
    assert "# column.stop = stop" not in lines
    assert "# kind = register" not in lines

    def remark(line):
        return lines[lines.index(line) - 1]

    assert (remark("# reason.zzz = ?").endswith(" or own)"), remark("# reason.pain = side_effects")) == (
        True,
        "## [side_effects] 6 rows",
    )
    assert (
        remark("# dates = ?").endswith("(dmy, mdy or ymd)"),
        remark("exposure = whole").endswith(")"),
    ) == (True, False)
    assert "# column.start = ?" in text(asked(rows(), "column.method=Njia"))


def test_a_plans_text_has_each_decision_once():
    lines = text(asked(rows("zzz"), whole=True))
    assert [
        lines.count(line) for line in ("format = 2", "column.start = start", "# column.start = start")
    ] == [1, 1, 0]
    assert lines[lines.index("reason.zzz = ?") - 1].endswith(" or own)")


def test_the_first_question_stands_on_a_line_and_is_not_said_to_be_settled():
    def problem(fault, *settings):
        return Problem("", (), "", (), fault, "", "treated", options=tuple(map(Option, settings)))

    sheet = Sheet(grid_of([["Out", "Why"]]), 0, ("Out", "Why"), {})
    problems = [
        problem("one", {"column.stop": "|A"}, {"column.reason": "none"}),
        problem("two", {"ignore.Out": "yes"}, {"[2023] dates": "dmy"}),
    ]
    assert sorted(_asked_on_lines(problems, "", [sheet]).values()) == [
        ("[2023] dates", "two"),
        ("part.Out", "one"),
    ]
    assert list(_asked_on_lines([], advice := setting("dates", "dmy"), []).values()) == [("dates", advice)]


def test_what_was_inferred_comes_before_what_was_listed():
    table = [
        HEADINGS,
        *(
            [cell.strftime("%d/%m/%Y") if isinstance(cell, date) else cell for cell in row]
            for row in rows()[1:]
        ),
    ]
    first = asked(table, "cohort=yes", whole=True).others[0]
    assert (first.now.code, by_name(asked(table, whole=True))["dates"].answer) == ("basis-inferred", "dmy")


def test_a_method_that_is_not_known_may_be_a_name_too():
    table = rows(Name=["Ann Okello"])
    table[1][1], table[2][1] = "Okello", "Zzzz"
    names = [line.name for line in asked(table, whole=True).words]
    assert ("method.Okello" in names, "method.Zzzz" in names) == (False, True)


def test_a_plan_that_cannot_be_followed_keeps_its_mark():
    found = asked(rows(), "planned=p0; column.method=Njia", whole=True)
    assert (found.study, by_name(found)["planned"].answer) == (None, "p0")


def test_a_first_row_that_is_no_header_is_not_shown_as_one():
    for first, shown in ((["2023", "Age"], True), ([START, MONTH_4, CUTOFF, 3.5], False)):
        (sheet,) = asked([["start", "stop", *first], [START, MONTH_4]], "column.id=Njia").sheets
        assert (sheet.headings[0], len(sheet.headings)) == ("start" * shown, 2 + len(first))
