import pytest

from tests.registers import HEADINGS, SOUND, faults, outcomes, reading, register
from tests.said import refused, saying
from xl_usefx import read_rows

BODY = register()[1:]


@pytest.mark.parametrize(
    "headings",
    [
        [
            "Client No.",
            "FP method",
            "Date of insertion",
            "Last Visit Date",
            "Date removed",
            "Reason for removal",
        ],
        ["ClientID", "MethodUsed", "StartDate", "LastSeen", "StopDate", "StopReason"],
        [
            "1. ID",
            "2. Method",
            "3. Start (dd/mm/yyyy)",
            "4. Last seen",
            "5. Stop date (if any)",
            "6. Why stopped?",
        ],
        ["Expediente", "MÉTODO", "Fecha de inicio", "Última visita", "Fecha de retiro", "Motivo del retiro"],
        ["N° dossier", "Méthode", "Date de début", "Dernière visite", "Date d’arrêt", "Motif de l'arrêt"],
        ["prontuario", "metodo", "data_inicio", "data_ultima_consulta", "data_interrupcao", "motivo"],
        [
            "client/id",
            "fp/method",
            "fp/start_date",
            "follow_up/last_visit",
            "follow_up/stop_date",
            "follow_up/reason",
        ],
        [
            "Tracked entity instance",
            "FP - Method",
            "Enrollment date",
            "FP_Last visit",
            "FP - Stop date",
            "FP - Reason",
        ],
    ],
)
def test_spellings(headings):
    assert outcomes([headings, *BODY]) == SOUND


@pytest.mark.parametrize(
    "rows",
    [
        [["Family planning register"], ["Clinic:", "North", None, "Year:", 2020], [], *register()],
        [[None, None, *row[:3], None, *row[3:]] for row in register()],
        [HEADINGS, BODY[0], [], [None] * 6, BODY[1], HEADINGS, ["APRIL"], *BODY[2:]],
        [
            *register(["Total", None, 4, 4, 2, 2]),
            [],
            ["Prepared by: the nurse", "on", "Friday"],
            ["* made up"],
        ],
        [*register(["e"], ["f"])],
        [
            ["ID", "Method", "Date of", None, None, "Reason"],
            [None, None, "insertion", "last visit", "removal"],
            *BODY,
        ],
        [
            ["ID", "Method", "Start", "Last visit", "Discontinuation", None],
            [None, None, "Date", "Date", "Date", "Reason"],
            *BODY,
        ],
        [
            ["ID", "Method", "Dates", None, None, "Reason"],
            ["ID", "Method", "Start", "Last seen", "Stop", "Reason"],
            *BODY,
        ],
        [HEADINGS, [None, None, "dd/mm/yyyy", "dd/mm/yyyy", "dd/mm/yyyy"], *BODY],
        [[*row[2:], *row[:2]] for row in register()] + [[], ["Source: the clinic's book, 2021"]],
        [[f"\xa0{cell} " if isinstance(cell, str) else cell for cell in row] for row in register()],
    ],
)
def test_layouts(rows):
    assert outcomes(rows) == SOUND
    assert outcomes(rows, where="method=IUD") == SOUND[:2]
    assert reading(rows).account.read == 4


def test_what_is_passed_over_is_said():
    facts = reading([["Title"], *register(["Total", None, 4], ["A note"])]).facts
    assert (saying("topic-header-row"), "2") in facts
    assert (saying("topic-not-data"), saying("total-rows", rows="7")) in facts
    assert (saying("topic-column"), 'stop is E, "stop"') in facts
    assert (saying("topic-not-data"), saying("note-rows", rows="8")) in facts


@pytest.mark.parametrize("cell", ["31/02/2020", "2020-03-01x", "March 33 2020"])
def test_a_bad_date_in_the_last_row_is_not_a_note(cell):
    rows = [[*row[2:]] for row in register()] + [[], [cell]]
    assert faults(rows) == [((7,), "start", saying("not-a-date"))]


def test_two_columns_that_could_be_the_start():
    rows = [[*row, "Insertion date" if row is HEADINGS else row[2]] for row in register()]
    with refused(columns=["C", "start", "G", "Insertion date"], advising="column.start=C"):
        read_rows(rows, strict=False)
    assert outcomes(rows, "column.start=C") == outcomes(rows, "column.start=insertion date") == SOUND


def test_a_yes_or_no_column_is_not_the_stop_date():
    assert outcomes([[*row, "Discontinued?" if row is HEADINGS else "No"] for row in register()]) == SOUND


def test_a_clinics_own_headings():
    rows = [["Nº", "What", "Begun", "Came", "Over", "How so"], *BODY]
    with refused("no-column", role="start"):
        read_rows(rows)
    settings = [
        ["column.start", "Begun"],
        ["column.last_seen", "came"],
        ["column.stop", "E"],
        ["column.reason", "How so"],
    ]
    assert outcomes(rows, settings) == SOUND
    with refused("did-you-mean", word="Begun"):
        read_rows(rows, "column.start=Begunn")


@pytest.mark.parametrize(("column", "missing"), [(2, "role-start"), (4, "role-stop")])
def test_a_missing_column(column, missing):
    with refused("no-column", missing, row=1):
        read_rows([row[:column] + row[column + 1 :] for row in register()], strict=False)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([], saying("no-data")),
        ([[None, None]], saying("no-data")),
        ([HEADINGS], saying("no-rows")),
        (BODY, saying("no-header")),
    ],
)
def test_no_data(rows, message):
    with refused(message):
        read_rows(rows)


def test_a_second_block_in_another_order_is_refused_if_its_layout_is_turned_off():
    with refused("headings-moved", row=6):
        read_rows(
            register(["id", "method", "start", "stop", "last_seen", "reason"]),
            "layout.new_order=no",
            strict=False,
        )


def test_kobo_times_of_filling_in_are_not_dates_of_use():
    extra = [["start", "end", "_id", "_uuid", "_submission_time", "_status"]]
    extra += [
        ["2024-05-01T10:00:00+03:00", "2024-05-01T10:09:00+03:00", n, f"u{n}", "2024-05-02", "submitted"]
        for n in range(4)
    ]
    body = [["id", "method", "use/start_date", "use/last_visit", "use/end_date", "use/reason"], *BODY]
    assert outcomes([more[:2] + row + more[2:] for more, row in zip(extra, body, strict=True)]) == SOUND


def test_redcap_tick_boxes():
    ticks = [["reason___1", "reason___2"], [0, 0], [1, 0], [0, 1], [0, 0]]
    rows = [row[:5] + more for row, more in zip(register(), ticks, strict=True)]
    assert outcomes(rows, "reason.1=pregnancy; reason.2=change") == SOUND
    rows[0][5:] = ["Reason (choice=Pregnancy)", "Reason (choice=Changed method)"]
    assert outcomes(rows) == SOUND
    rows[2][5:] = ["Checked", "Checked"]
    assert reading(rows).problems[0].values == ("Pregnancy and Changed method",)


def test_redcap_records_over_several_events():
    rows = [["record_id", "redcap_event_name", *HEADINGS[1:]]]
    for woman, method, start, seen, stop, reason in BODY:
        rows += [
            [woman, "baseline", method, start, start],
            [woman, "follow_up", None, None, seen, stop, reason],
        ]
    assert outcomes(rows)[::2] == SOUND
    assert reading(rows).account.set_aside == {"joined to the same woman's first row": 4}


def test_dhis2_events_are_a_visit_log():
    headings = [
        "Event",
        "Event date",
        "Enrollment date",
        "Tracked entity instance",
        "Organisation unit name",
        "FP - Method",
    ]
    rows = [
        headings,
        *([f"e{day}", f"2022-0{day}-01 00:00:00.0", "2022-01-01", "t1", "North", "DMPA"] for day in (1, 4)),
    ]
    assert outcomes(rows) == [("user", 4)]


def test_a_joined_record_has_its_end_of_use_and_its_latest_visit():
    rows = [["record_id", "redcap_event_name", "start", "stop", "status", "last_seen"]]
    rows += [
        [1, "base", "2023-01-15", None, "active", "2023-01-15"],
        [1, "m3", None, "2023-04-15", "pregnant"],
    ]
    rows += [
        [2, "m12", "2023-01-15", None, "active", "2024-01-20"],
        [2, "m3", None, None, "active", "2023-04-15"],
    ]
    assert outcomes(rows)[::2] == [("pregnancy", 4), ("user", 13)]


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("Date IUCD inserted", "start"),
        ("Fecha de retiro del método", "stop"),
        ("Last clinic visit", "last_seen"),
        ("Reason(s) for dropout", "reason"),
        ("Motif d'arrêt de la méthode", "reason"),
        ("Motivo de desistência", "reason"),
    ],
)
def test_headings_that_name_the_method_or_the_stop(heading, role):
    assert outcomes([[heading if name == role else name for name in HEADINGS], *BODY]) == SOUND


def test_an_empty_stop_column_outranks_dates_under_a_vaguer_heading():
    rows = [[*HEADINGS, "End"], [*BODY[0], "2020-04-15"]]
    with refused(advising="ignore.End=yes"):
        outcomes(rows, "strict=no")
    assert outcomes(rows, "column.stop=stop") == SOUND[:1]
