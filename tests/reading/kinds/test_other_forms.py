"""Made-up registers and logs of 20 women, of whom 5 stop early: 75 per 100 continue."""

from contextlib import nullcontext
from datetime import date, timedelta

import pytest

from tests.said import refused, saying
from xl_usefx import read_files, read_rows
from xl_usefx.functions import CHECKDATA, CONTINUATION, NETRATE, PEARL


def day(woman, later=0):
    return date(2021, 3, 2) + timedelta(3 * woman + later)


def register(heading=None, cell=None):
    rows = [["Date inserted", "Date removed", "Last seen", heading]]
    rows += [[day(n), day(n, 100), day(n, 100), cell] for n in range(5)]
    return rows + [[day(n), None, day(n, 600), None] for n in range(5, 20)]


def with_old_clients(heading, cell):
    """Twenty more women are first seen at their fifth injection."""
    return [["ID", "Method", "Visit date", heading]] + [
        [n, "DMPA", day(n % 20, 91 * visit), cell(visit + (1 if n < 20 else 5))]
        for n in range(40)
        for visit in range(1 if n < 5 else 7)
    ]


@pytest.mark.parametrize("rows", [register(), register("Status", "Removed")])
def test_a_register_with_no_reasons_gives_no_pregnancy_rate(rows):
    settings = "column.reason=none"
    assert CONTINUATION(rows, 12, None, settings) == pytest.approx(75)
    with refused("log-without-reasons"):
        NETRATE(rows, "pregnancy", 12, None, settings)
    with refused("log-without-reasons"):
        PEARL(rows, settings=settings)


@pytest.mark.parametrize("more", [(), ("Age", 24), ("Telephone", "555 0100"), ("Clinic", "North"), ("Hali",)])
def test_where_no_column_could_hold_reasons_nothing_is_asked(more):
    rows = register(*more)
    assert CONTINUATION(rows, 12) == pytest.approx(75)
    assert not read_rows(rows).reading.problems
    with refused("log-without-reasons"):
        NETRATE(rows, "pregnancy", 12)


@pytest.mark.parametrize(
    ("stopped", "using", "read"),
    [
        ("AB", "AB", True),
        ([1, 2], [0, 1, 1], False),
        ([1, 2], [2, 1, 1], True),
        ("AX", "A", False),
        ("XY", "AB", False),
        ("X--", "-", False),
    ],
)
def test_an_unknown_column_holds_no_reasons_if_those_who_stopped_are_like_the_rest(stopped, using, read):
    rows = register("Kijiji")
    for number, row in enumerate(rows[1:]):
        cells = stopped if row[1] else using
        row[3] = cells[number % len(cells)]
    with nullcontext() if read else refused("no-column", "role-reason"):
        assert CONTINUATION(rows, 12) == pytest.approx(75)


@pytest.mark.parametrize("cell", ["mimba", 3])
def test_a_column_that_could_hold_reasons_is_not_passed_over(cell):
    with refused("no-column", "role-reason"):
        CONTINUATION(register("Hali", cell), 12)


def test_a_file_with_no_reasons_is_not_pooled_with_one_that_has_them(tmp_path):
    files = {tmp_path / "a.csv": register("Reason", "Pregnant"), tmp_path / "b.csv": register()}
    for path, rows in files.items():
        path.write_text("\n".join(",".join(str(cell or "") for cell in row) for row in rows))
    with refused("no-column", "role-reason"):
        read_files(list(files))


@pytest.mark.parametrize("role", ["reason", "method", "weight", "lmp", "id", "clinic", "status"])
@pytest.mark.parametrize("more", [(), ("Reason", "Pregnant")])
def test_a_setting_that_names_no_column_is_refused_though_its_part_is_not_needed(role, more):
    with refused("no-such-heading", role=role):
        read_rows(register(*more), f"column.{role}=Mistyped")


def test_a_status_column_can_tell_the_reasons():
    assert NETRATE(register("Status", "Pregnant"), "pregnancy", 12) == pytest.approx(25)


@pytest.mark.parametrize("heading", ["Visit no.", "Dose number", "N° de visite", "Número da consulta"])
def test_a_woman_first_seen_at_her_fifth_visit_is_no_acceptor(heading):
    rows = with_old_clients(heading, int)
    with refused(advising=f"column.visit_type={heading}"):
        CONTINUATION(rows, 12)
    assert CONTINUATION(rows, 12, None, f"column.visit_type={heading}") == pytest.approx(75)


def test_a_number_for_each_row_is_not_a_count_of_her_visits():
    numbers = iter(range(1, 1000))
    assert CONTINUATION(with_old_clients("Visit no", lambda _: next(numbers)), 12) == pytest.approx(87.5)


def test_unknown_words_for_new_and_revisit_stop_a_formula():
    assert (
        CONTINUATION(with_old_clients("Client type", lambda n: "Primeira" if n == 1 else "Retorno"), 12) == 75
    )
    rows = with_old_clients("Client type", lambda visit: "Mpya" if visit == 1 else "Marudio")
    with refused("could-be-a-revisit", "type-new-or-revisit", rows="112", values="Marudio"):
        CONTINUATION(rows, 12)
    assert CONTINUATION(rows, 12, None, "ignore.Client type=yes") == pytest.approx(87.5)
    assert CONTINUATION(rows[:111], 12) == pytest.approx(75)


def test_types_of_client_that_do_not_tell_first_visits_apart_are_warned_of():
    checks = CHECKDATA(with_old_clients("Client type", lambda visit: "Bima" if visit % 2 else "Cash"))
    assert any("type New or Revisit" in str(cell) for row in checks for cell in row)


def test_a_setting_can_say_that_no_column_marks_the_old_clients():
    rows = with_old_clients("Visit type", lambda visit: "New" if visit == 1 else "Revisit")
    rates = [CONTINUATION(rows, 12, None, settings) for settings in (None, "column.visit_type=none")]
    assert rates == pytest.approx([75, 87.5])


@pytest.mark.parametrize("quantity", ["6 cycles", "6 Plaquettes", "6 ciclos"])
def test_a_quantity_may_name_its_unit(quantity):
    rows = [["ID", "Visit date", "Method", "Quantity"]]
    rows += [[n, day(n, 168 * k), "Pill", quantity] for n in range(20) for k in range(1 if n < 5 else 4)]
    assert CONTINUATION(rows, 12) == pytest.approx(75)


@pytest.mark.parametrize("heading", ["Fecha prevista de retiro", "Date de retrait prévue"])
def test_a_planned_removal_is_not_asked_about(heading):
    headings, *rows = register("Reason", "pain")
    rows = [[*headings, heading], *([*row, day(0, 1095)] for row in rows)]
    assert CONTINUATION(rows, 12) == pytest.approx(75)


@pytest.mark.parametrize(
    ("heading", "came", "missed"),
    [
        ("Attended?", "Yes", "No"),
        ("¿Asistió?", "Sí", "No"),
        ("Booking", "Seen", "No show"),
        ("Booking", "Attended", "Scheduled"),
        ("Entry", "Visit", "Appointment"),
        ("Agenda", "Realizada", "Programada"),
    ],
)
def test_a_missed_appointment_gives_no_cover(heading, came, missed):
    rows = [["ID", "Visit date", "Method", heading]]
    rows += [
        [n, day(n, 91 * k), "DMPA", missed if n < 5 and k else came] for n in range(20) for k in range(7)
    ]
    with refused("could-be-missed", advising=f"column.review={heading}"):
        CONTINUATION(rows, 12, None, "layout.void=no")
    assert CONTINUATION(rows, 12, None, f"column.review={heading}") == pytest.approx(75)


def log_of_doses(heading, method):
    rows = [[n, day(n, 91 * k), method, "No" if n < 5 and k else "Yes"] for n in range(20) for k in range(7)]
    return [["ID", "Visit date", "Method", heading], *rows]


@pytest.mark.parametrize(
    ("heading", "method"), [("Given?", "DMPA"), ("Injection given", "Injectable"), ("Dispensed", "Pill")]
)
def test_supplies_that_were_not_given_do_not_cover_her(heading, method):
    assert CONTINUATION(log_of_doses(heading, method), 12) == pytest.approx(75)


@pytest.mark.parametrize(("heading", "method"), [("Given?", "IUD"), ("Leaflet given", "DMPA")])
def test_a_check_of_a_device_or_no_leaflet_is_not_asked_about(heading, method):
    assert CONTINUATION(log_of_doses(heading, method), 12) == pytest.approx(100)


def test_a_scheduled_visit_beside_walk_ins_took_place():
    rows = [["ID", "Visit date", "Method", "Booking"]]
    rows += [
        [n, day(n, 91 * k), "DMPA", "Scheduled" if k else "Walk-in"] for n in range(20) for k in range(7)
    ]
    assert CONTINUATION(rows, 12) == pytest.approx(100)


@pytest.mark.parametrize(("heading", "stopped", "using"), [("pregnant", 1, 0)])
def test_a_code_for_each_woman_is_not_a_count(heading, stopped, using):
    rows = [["months", heading]] + [[5, stopped]] * 5 + [[20, using]] * 15
    advice = f"kind=durations; column.status={heading}"
    with refused(advising=advice.split("; ")):
        CONTINUATION(rows, 12, None, "layout.flag=no")
    codes = f"reason.{stopped}=other; reason.{using}=user"
    with refused(advising=codes.split("; ")):
        CONTINUATION(rows, 12, None, advice)
    assert CONTINUATION(rows, 12, None, f"{advice}; {codes}") == pytest.approx(75)


def test_with_no_reasons_no_reason_has_a_rate_of_0():
    with refused("log-without-reasons"):
        NETRATE(register(), "expulsion", 12, None, "column.reason=none")


def test_a_suggestion_is_never_the_opposite():
    remedies = str(CHECKDATA(register("Reason", "pregnancy test negative")))
    assert "is not known" in remedies
    assert "positive" not in remedies


def test_a_quantity_that_is_mostly_0_is_a_blank():
    rows = [["ID", "Method", "Visit date", "Cycles"]]
    rows += [[n, "Pill", day(n, 84 * k), 0 if k else 3] for n in range(20) for k in range(1 if n < 5 else 7)]
    assert CONTINUATION(rows, strict="no") == pytest.approx(75)
    with refused("quantity-mostly-0"):
        CONTINUATION(rows)


def test_an_event_that_was_not_held_is_no_visit():
    rows = [["Tracked entity instance", "Event date", "Method", "Event status"]]
    rows += [
        [n, day(n, 91 * k), "DMPA", "OVERDUE" if n < 5 and k else "COMPLETED"]
        for n in range(20)
        for k in range(7)
    ]
    assert CONTINUATION(rows) == pytest.approx(75)


@pytest.mark.parametrize("moved", [True, False])
def test_removals_with_no_ids_are_not_counted_beside_their_own_insertions(tmp_path, moved):
    headings, *rows = (row[:4] for row in register("Reason", "pain"))
    insertions = [[start, None, day(19, 600), None] for start, *_ in rows[5 * moved :]]
    for name, table in (("in.csv", insertions), ("out.csv", rows[:5])):
        lines = (",".join(str(cell or "") for cell in row) for row in (headings, *table))
        (tmp_path / name).write_text("\n".join(lines))
    files = sorted(tmp_path.iterdir())
    if moved:
        assert read_files(files).life_table().continuation().at(12).rate == pytest.approx(0.75)
    else:
        with refused("removals-twice"):
            read_files(files, strict="no")


@pytest.mark.parametrize(("heading", "settings"), [("weight", "weights=sampling"), ("Sampling weight", None)])
def test_weights_that_are_said_to_be_for_sampling_are_not_taken_for_body_weight(heading, settings):
    rows = [["month", "status", heading], [3, "pain", 50], [20, "user", 150]]
    assert CONTINUATION(rows, 12, None, settings) == pytest.approx(75)


@pytest.mark.parametrize(("clusters", "warns"), [(0, False), (9, True), (10, False)])
def test_only_a_few_named_clusters_are_warned_of(clusters, warns):
    rows = [["month", "status", "stratum", "cluster"][: 3 + bool(clusters)]]
    rows += [[3, "pain", 1, n + 1][: len(rows[0])] for n in range(clusters or 8)]
    assert any(text == saying("few-clusters") for text in read_rows(rows).reading.warnings) == warns


def test_one_id_in_each_clinic_of_each_file_is_another_woman(tmp_path):
    for name in ("a.csv", "b.csv"):
        lines = [f"1,{clinic},DMPA,{day(0, 91 * k)}" for clinic in ("North", "South") for k in range(3)]
        (tmp_path / name).write_text("\n".join(["ID,Clinic,Method,Visit date", *lines]))
    assert read_files(sorted(tmp_path.iterdir()), ids="separate").women == 4
