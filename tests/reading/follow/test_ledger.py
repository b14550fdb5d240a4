import numpy as np
import pytest

from tests.reading.follow.planned import fates, grid, ledger_for, problems, table, told, words
from tests.said import refused, saying
from xl_usefx.messages import Message
from xl_usefx.reading.follow.following import Tables, pool_of
from xl_usefx.reading.follow.ledger import AFTER_CUTOFF, NEVER_FOLLOWED
from xl_usefx.reading.follow.rowwise import only
from xl_usefx.reading.follow.tables.pool import Pool
from xl_usefx.reading.plan.plan import Plan
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import given_in, settings_of

FAULT = Message("no-start", "no start date")


def reported(ledger):
    return [(each.rows, each.column, each.values, each.remedy) for each in ledger.problems]


def with_reasons(count):
    return ledger_for("durations", "month,reason;" + ";".join(f"1,w{number}" for number in range(count)))


def test_a_few_values_are_each_a_problem_and_many_are_one():
    few, many = with_reasons(3), with_reasons(4)
    for ledger in (few, many):
        ledger.carry_on(ledger.counted, "reason", FAULT, "mend", "kept")
    assert reported(few) == [((row + 2,), "reason", (f"w{row}",), "mend") for row in range(3)]
    assert reported(many) == [((2, 3, 4, 5), "reason", ("w0", "w1", "w2"), "mend")]


@pytest.mark.parametrize(("count", "remedies"), [(40, [f"W{number}" for number in range(40)]), (41, ["W0"])])
def test_up_to_forty_values_each_have_their_own_remedy(count, remedies):
    ledger = with_reasons(count)
    ledger.leave_out(ledger.counted, "reason", FAULT, str.upper)
    assert [each.remedy for each in ledger.problems] == remedies


def test_what_becomes_of_rows():
    ledger = with_reasons(4)
    ledger.set_aside(only([0], 4), AFTER_CUTOFF)
    ledger.leave_out(only([0, 1], 4), "month", FAULT, "")
    ledger.leave_out(only([1, 2], 4), "id", FAULT, "")
    ledger.set_aside(only([2], 4), AFTER_CUTOFF)
    ledger.carry_on(np.ones(4, bool), "entry", FAULT, "", "")
    assert fates(ledger) == ["started-after-cutoff", "left-out", "left-out", "counted"]
    assert reported(ledger) == [((3,), "month", ("1",), ""), ((3, 4), "id", (), ""), ((5,), "entry", (), "")]
    assert ledger.are_set_aside(AFTER_CUTOFF).nonzero()[0].tolist() == [0]
    assert not ledger.are_set_aside(NEVER_FOLLOWED).any()
    ledger.aggravate(ledger.problems[1:2])
    assert [each.grave for each in ledger.problems] == [False, True, False]


def test_a_problem_names_its_own_sheet_and_row():
    sheets = [grid("month,reason; 1,a; 2,b", sheet="A"), grid("reason,month; ; c,3; d,4", sheet="B")]
    ledger = ledger_for("durations", *sheets)
    ledger.leave_out(only([1, 2], 4), "reason", FAULT, "")
    assert [(each.place, each.rows, each.values) for each in ledger.problems] == [
        (saying(name="A"), (3,), ("b",)),
        (saying(name="B"), (3,), ("c",)),
    ]
    assert ledger.fates_of_rows().tolist() == [0, 1, 1, 0]
    ledger.say(ledger.pool.tables[1], "topic", FAULT)
    assert told(ledger) == [saying("no-start", name="B")]


def test_words_are_counted_without_blanks_and_errors():
    ledger = ledger_for("durations", "month,reason; 1,a; 1,b; 1,b; 1,#REF!; 1")
    ledger.count_words("reason", ledger.pool.playing("reason"), ["blank", "x", None, None])
    assert words(ledger) == [("b", None, 2), ("a", "x", 1)]
    assert ledger.leave_out_errors("reason").nonzero()[0].tolist() == [3]
    assert problems(ledger) == [("error-cell", 5)]


def test_a_plan_must_leave_something_to_read():
    plan = "kind=durations; header=1; column.month=m; column.reason=r; table="
    with refused("plan-reads-nothing"):
        pool_of([grid("m,r; 1,user")], Plan(given_in(plan + "none")), Tables())
    with refused("no-rows", "the-range"):
        pool_of([grid("m,r")], Plan(given_in(plan + "data")), Tables())
    with refused("no-rows", name="A"):
        pool_of([grid("m,r", sheet="A"), grid("m,r", sheet="B")], Plan(given_in(plan + "data")), Tables())
    with refused("kinds-differ", "kind-durations", "kind-counts", name=["A", "B"]):
        Pool(
            (table("durations", grid("month,reason", sheet="A")), table("counts", grid("month", sheet="B"))),
            Settings(),
        )


def test_a_table_is_made_again_only_if_its_rows_or_columns_could_change():
    tables, sheet = Tables(), grid("m,r; 1,user")
    plan = "kind=durations; header=1; column.month=m; column.reason=r; "
    first, final, spread = (
        tables.of(sheet, settings_of(given_in(plan + more)))
        for more in ("", "shape.final=reason", "shape.spread=yes")
    )
    assert (final.rows is first.rows, final.settings.shape, spread.header.shape.spread) == (
        True,
        {"final": "reason"},
        True,
    )


def test_one_word_is_counted_over_all_tables_and_one_table_is_not_named():
    ledger = ledger_for("durations", *[grid("month,reason; 1,a", sheet="A")] * 2)
    ledger.count_words("reason", ledger.pool.playing("reason"), [None, "x", "x"])
    assert words(ledger) == [("a", "x", 2)]
    ledger = ledger_for("durations", grid("month,Why; 1,a", sheet="A"), settings="column.reason=Why")
    ledger.say(ledger.pool.tables[0], "topic", FAULT)
    ledger.leave_out(ledger.counted, "reason", FAULT, "")
    assert (told(ledger), ledger.problems[0].column) == ([FAULT], "Why")
