from datetime import date, timedelta
from random import Random

import pytest

from tests.clinic import reckoning
from tests.clinic.reckoning import LAST, made_up_log, made_up_register
from xl_usefx import UsefxError, read_rows
from xl_usefx.clinic.due import STATES, due_list
from xl_usefx.functions import DUE_LIST
from xl_usefx.messages import Message, leaves

DAY = date(2024, 6, 3)
LOG = ["Date", "ID", "Method", "Quantity", "Reason", "Next appointment"]


def ago(days):
    return DAY - timedelta(days)


def log_of(*visits, headings=LOG):
    return [headings, *([*visit, *[None] * (len(headings) - len(visit))] for visit in visits)]


def listed(rows, as_of=DAY, **settings):
    found = DUE_LIST(rows, as_of, **{"kind": "visits" if "Date" in rows[0] else "register", **settings})
    return {row[0]: (row[2], row[3]) for row in found[1:] if row[0]}


def codes(found):
    return [caution.code for caution in found.cautions]


@pytest.mark.parametrize("made_up", [made_up_log, made_up_register])
@pytest.mark.parametrize("seed", range(2))
def test_the_list_equals_a_reckoning_woman_by_woman(made_up, seed):
    rows, chance, states = made_up(seed, 300), Random(seed), set()
    study = read_rows(rows, strict="no")
    for back in (0, -20, -400, *chance.sample(range(1500), 5)):
        as_of, days = LAST - timedelta(back), chance.choice([0, 14, 60])
        found = [line[:4] for line in due_list(study, as_of, days).lines]
        assert sorted(found) == sorted(reckoning.due(rows, as_of, days))
        states |= {line[3] for line in found}
    assert states == set(STATES)


def test_each_state_begins_and_ends_on_its_day_and_the_reachable_come_first():
    since = {1: 76, 2: 77, 3: 91, 4: 92, 5: 119, 6: 120, 7: 302, 8: 303}
    devices = {9: 1005, 10: 1006, 11: 1096, 12: 1097}
    rows = log_of(
        *([ago(n), id, "DMPA"] for id, n in since.items()),
        *([ago(n), id, "Implanon"] for id, n in devices.items()),
    )
    assert [(id, state) for id, (_, state) in listed(rows).items()] == [
        *[(5, "late"), (4, "late"), (3, "due"), (2, "due"), (11, "expiring"), (10, "expiring")],
        *[(6, "overdue"), (7, "overdue"), (12, "expired")],
    ]


def test_only_the_appointment_of_her_last_visit_comes_before_the_cover():
    rows = log_of(
        [ago(84), 1, "DMPA", None, None, DAY],
        [ago(95), 2, "DMPA", None, None, ago(-30)],
        [ago(180), 3, "DMPA", None, None, ago(-2)],
        [ago(90), 3, "DMPA"],
        [ago(40), 4, "IUD", None, None, ago(3)],
        [ago(89), 5, "DMPA", None, None, ago(-367)],  # a year too late
    )
    assert listed(rows) == {4: (ago(3), "late"), 1: (DAY, "due"), 3: (ago(-1), "due"), 5: (ago(-2), "due")}


@pytest.mark.parametrize("seed", range(2))
def test_an_earlier_date_gives_what_the_log_gave_then(seed):
    rows, as_of = made_up_log(seed), date(2022, 9, 1)
    for row in rows[1::7]:  # whether this is a stop depends on her next visit
        row[6] = "side effects"
    then = [rows[0], *(row for row in rows[1:] if row[0] <= as_of)]
    assert (
        due_list(read_rows(rows, strict="no"), as_of).lines
        == due_list(read_rows(then, strict="no"), as_of).lines
    )


def test_a_stop_date_that_was_added_later_is_not_known_before_it():
    rows = log_of(
        [ago(1200), 1, "Implanon", ago(-9), "other"],
        [ago(1200), 2, "Implanon", ago(9), "other"],
        headings=["Date", "ID", "Method", "Stop", "Reason"],
    )
    assert listed(rows) == {1: (ago(104), "expired")}


def test_old_clients_are_listed_though_no_rate_counts_them():
    rows = log_of([ago(90), 1, "DMPA", "Revisit"], headings=["Date", "ID", "Method", "Client type"])
    assert listed(rows) == {1: (ago(-1), "due")}


def test_the_cutoff_and_the_analysis_of_the_rates_do_not_change_the_list():
    rows = made_up_log(1)
    changed = {"cutoff": "2022-01-01", "analysis": "use-all", "episodes": "first"}
    assert listed(rows, LAST, strict="no", **changed) == listed(rows, LAST, strict="no")


def test_a_new_device_has_its_own_life_and_name():
    rows = log_of([ago(2900), 1, "Implanon"], [ago(1800), 1, "Jadelle"], [ago(900), 1, "Implant"])
    assert DUE_LIST(rows, DAY)[1][:4] == [1, "Jadelle", ago(-27), "expiring"]


def test_condoms_as_a_back_up_and_emergency_pills_do_not_move_her_date():
    rows = log_of([ago(90), 1, "DMPA"], [ago(40), 1, "Condom", 10], [ago(20), 1, "ECP"], [ago(9), 2, "ECP"])
    assert listed(rows) == {1: (ago(-1), "due")}


def test_a_method_with_no_known_cover_is_listed_apart_and_its_advice_works():
    rows = log_of(
        [ago(170), 1, "DMPA"],
        [ago(85), 1, "Zorvex"],
        [ago(85), 2, "DMPA"],
        [ago(85), 3, "Withdrawal"],
        [ago(85), 4, "BTL"],
    )
    lines = due_list(read_rows(rows, strict="no"), DAY).lines
    assert [line[:4] for line in lines] == [(2, "DMPA", ago(-6), "due"), (1, "Zorvex", None, "")]
    advice = lines[1].note.parts[1][0].facts["advice"]
    assert DUE_LIST(rows, DAY, settings=advice)[1][:4] == [1, "Zorvex", ago(-5), "due"]


def test_names_and_the_latest_telephone_are_given_only_with_consent():
    rows = log_of(
        [ago(180), 1, "DMPA", "Made-up A", "0700 000001", "yes"],
        [ago(90), 1, "DMPA", None, "0700 000011"],
        [ago(90), 2, "DMPA", "Made-up B", "0700 000002", "yes"],
        [ago(-5), 2, "DMPA", None, None, "no"],
        [ago(90), 3, "DMPA", "Made-up C", "0700 000003"],
        headings=["Date", "ID", "Method", "Name", "Telephone", "Consent to call"],
    )
    found = due_list(read_rows(rows), DAY)
    assert [(line.id, line.name, line.telephone) for line in found.lines] == [(1, "Made-up A", "0700 000011")]
    assert (codes(found)[-1], found.cautions[-1].facts["n"], found.states["due"]) == ("due-no-consent", 2, 3)


def test_a_woman_with_a_row_that_cannot_be_read_is_marked():
    rows = log_of([ago(100), 1, "DMPA"], ["last week", 1, "DMPA"], [ago(100), 2, "DMPA"])
    assert [bool(line.note) for line in due_list(read_rows(rows, strict="no"), DAY).lines] == [True, False]


def test_a_register_with_no_date_last_seen_calls_nobody_late():
    rows = log_of(
        [1, "DMPA", ago(85)],
        [2, "DMPA", ago(100)],
        [3, "Implanon", ago(1100)],
        headings=["ID", "Method", "Start", "Stop", "Reason"],
    )
    found = due_list(read_rows(rows), DAY)
    assert [(line.id, line.state) for line in found.lines] == [(1, "due"), (3, "expired")]
    assert (found.undated, codes(found)[-1]) == (1, "due-cannot-tell")


def test_in_a_register_her_next_method_ends_a_use_with_no_stop():
    headings = ["ID", "Method", "Start", "Last seen", "Stop", "Reason"]
    rows = log_of(
        [1, "Pill", ago(200), ago(100)],
        [1, "DMPA", ago(90), ago(90)],
        [1, "Condom", ago(9), ago(9)],
        headings=headings,
    )
    assert [line[1:4] for line in due_list(read_rows(rows, strict="no"), DAY).lines] == [
        ("DMPA", ago(-1), "due")
    ]


def test_a_woman_with_no_client_number_is_known_by_her_place():
    rows = log_of(["IUD", ago(9)], ["Implanon", ago(1100)], headings=["Method", "Start", "Stop", "Reason"])
    assert listed(rows) == {"#2": (ago(4), "expired")}


def test_a_registers_appointments_are_read_in_the_order_of_its_other_dates():
    rows = log_of(
        [1, "DMPA", "25/03/2024", "05/06/2024"],
        headings=["ID", "Method", "Start", "Next appointment", "Stop", "Reason"],
    )
    assert listed(rows) == {1: (date(2024, 6, 5), "due")}


def test_where_chooses_by_meaning():
    rows = log_of([ago(180), 1, "Depo"], [ago(90), 1, "Depo"], [ago(80), 2, "Pill", 3])
    assert [row[0] for row in DUE_LIST(rows, DAY, None, "method=DMPA")[1:]] == [1]


@pytest.mark.parametrize(
    ("as_of", "expected"),
    [
        (LAST + timedelta(14), []),
        (LAST + timedelta(15), ["due-data-ends-early"]),
        (date(2001, 1, 1), ["due-before-data"]),
    ],
)
@pytest.mark.parametrize("made_up", [made_up_log, made_up_register])
def test_a_date_far_from_the_data_is_said(made_up, as_of, expected):
    assert codes(due_list(read_rows(made_up(1), strict="no"), as_of)) == expected


def test_the_function_is_as_of_today_and_an_empty_list_says_that_the_data_is_old():
    headings, row = DUE_LIST(log_of([ago(900), 1, "DMPA"], [ago(810), 1, "DMPA"]))
    found = dict(zip(headings, row, strict=True))
    assert (found["id"], found["as_of"]) == ("", date.today())
    assert str(ago(810)) in found["note"]


@pytest.mark.parametrize(
    ("rows", "arguments", "code"),
    [
        ([["month", "status"], [3, "user"]], (), "clinic-needs-dates"),
        ([["Start", "Stop", "Reason"], [DAY, None, None]], (), "due-needs-method"),
        (made_up_register(1, 5), ("soon",), "value-not-a-date"),
        (made_up_register(1, 5), (DAY, -1), "number-out-of-range"),
    ],
)
def test_bad_input_is_refused(rows, arguments, code):
    with pytest.raises(UsefxError) as refusal:
        DUE_LIST(rows, *arguments)
    assert code in [each.code for each in leaves(refusal.value.message, Message)]
