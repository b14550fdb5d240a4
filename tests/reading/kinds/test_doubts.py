"""What a reading leaves unused is asked about, and each answer, pasted as printed, gives its right figure."""

import re
from datetime import date, timedelta
from pathlib import Path
from random import Random

import pytest

from tests.said import refused, saying
from xl_usefx import UsefxError, read_files, read_rows

FIELD = Path(__file__).parents[2] / "field"
START, SEEN, GONE = date(2022, 1, 10), date(2023, 6, 1), date(2022, 5, 20)


def register(heading, cell, others=None, start="Start", women=20, seen=GONE):
    """Two women have a recorded stop. The further column marks the next six, who were last seen in month 5."""
    rows = [["ID", "Method", start, "Last seen", "Stop", "Reason", heading]]
    rows += [[n, "IUD", START, GONE, GONE, "pain", others] for n in range(2)]
    rows += [[n, "IUD", START, seen, None, None, cell] for n in range(2, 8)]
    return rows + [[n, "IUD", START, SEEN, None, None, others] for n in range(8, women)]


def log(heading, cell, others=None, marks_first=False):
    """Twenty women with an implant. The further column marks one visit each of eight."""
    rows = [["ID", "Visit date", "Method", heading]]
    for n in range(20):
        marked = n < 8
        rows += [[n, START, "Implant", cell if marked and marks_first else others]]
        rows += [[n, GONE if marked else SEEN, "Implant", cell if marked and not marks_first else others]]
    return rows


def at_a_year(rows, settings=None):
    return round(100 * read_rows(rows, settings, strict=False).life_table().continuation().at(12).rate, 6)


def answers(rows):
    with pytest.raises(UsefxError) as refusal:
        at_a_year(rows)
    return re.search(r"If so, use the setting (.*); if not, (.*)", str(refusal.value)).groups()


@pytest.mark.parametrize(
    ("rows", "if_so", "if_not"),
    [
        (register("Date of expulsion", GONE), 60, 88.235294),
        (register("Siku ya kutoa", GONE), 60, 88.235294),
        (register("Removed?", "Yes", "No"), 60, 88.235294),
        (register("Drop-out", "x"), 60, 88.235294),
        (register("Pregnant", 1, 0), 60, 88.235294),
        (register("Still using?", "no", "yes"), 60, 88.235294),
        (register("Remarks", "IUD fell out"), 60, 88.235294),
        (register("Checked by boss", "Rejected", "OK"), 85.714286, 88.235294),
        (register("N/R", "Revisit", "New", start="Registered"), 85.714286, 88.235294),
        (log("Maelezo", "Wants to get pregnant"), 60, 100),
        (log("Implant drop out notes", "aliamua"), 60, 100),
        (log("Siku ya kutoa", GONE), 60, 100),
    ],
    ids=lambda value: value[0][-1] if isinstance(value, list) else "",
)
def test_a_column_that_could_change_the_rates_is_asked_about(rows, if_so, if_not):
    yes, no = answers(rows)
    assert (at_a_year(rows, yes), at_a_year(rows, no)) == (if_so, if_not)


@pytest.mark.parametrize(
    "rows",
    [
        register("Date of birth", date(1995, 1, 1), date(2000, 2, 2)),
        register("Next appointment", SEEN),
        register("Removal due", SEEN, SEEN),
        register("Date of smear", date(2022, 3, 1)),  # she was seen again after it
        register("Reason for stopping previous method", "Pregnant"),
        register("Pregnancies", 3, 1),
        register("Side effects", "bleeding"),
        register("Marital state", "Divorced", "Married"),
        register(
            "N/R", "Revisit", "New"
        ),  # her start is the day of insertion, whether or not the clinic knew her
        register("Removed?", "No", "No"),
        register("Remarks", "to be removed in 2032"),
        register("Remarks", "old IUD removed first"),
        register("Remarks", "bleeding stopped, not yet removed"),
        log("Nurse", "Amani", "Amani"),
        log("Maelezo", "mpya", marks_first=True),
        log("Maelezo", "check-up"),
    ],
    ids=lambda rows: rows[0][-1],
)
def test_a_column_that_could_not_is_passed_over(rows):
    assert read_rows(rows).reading.problems == ()


def test_a_doubt_about_a_few_women_names_their_rows_and_stops_only_a_strict_reading():
    rows = register("Remarks", "removed elsewhere in May", "well", women=400)
    (problem,) = read_rows(rows, strict=False).reading.problems
    assert (problem.rows, problem.column) == ((4, 5, 6, 7, 8, 9), "Remarks")


@pytest.mark.parametrize(
    "remark",
    [
        "removed in May",
        "Says it was TAKEN OUT elsewhere, no problems",
        "se retiró en otra clínica",
        "DIU expulsé à domicile",
        "ligou: engravidou em maio",
    ],
)
def test_a_stop_that_is_only_in_a_remark_is_asked_about_by_its_rows(remark):
    rows = register("Remarks", remark, "doing well")
    with refused("remarks-tell-of-stops", rows="4-9", heading="Remarks"):
        at_a_year(rows)
    assert at_a_year(rows, "ignore.Remarks=yes") == 88.235294
    for row in rows[3:9]:
        row[4:6] = GONE, "pain"
    assert at_a_year(rows) == 60


def test_another_method_with_no_stop_is_asked_about_by_its_rows():
    with refused("later-method-no-stop", rows="4-9", heading="Current method"):
        at_a_year(register("Current method", "Depo", "Copper T"))
    for rows in (register("Current method", "IUCD", "None"), register("Method she asked about", "Depo")):
        assert read_rows(rows).reading.problems == ()


def coded_log(heading, put_in, checked, taken_out):
    """Twenty implants. Ten are checked after a month, and eight come out in month 5."""
    rows = [["ID", "Visit date", "Method", heading], [99, SEEN, "Pill", put_in]]
    for n in range(20):
        rows += [[n, START, "Implant", put_in]]
        rows += [[n, START + timedelta(30), "Implant", checked]] * (n % 2)
        rows += [[n, GONE, "Implant", taken_out]] * (n < 8)
    return rows


@pytest.mark.parametrize(
    ("heading", "words"),
    [("Maelezo", (None, None, "imetolewa")), ("Action", ("I", "C", "R")), ("Huduma", (1, 2, 3))],
)
def test_an_unknown_word_that_no_visit_ever_follows_is_asked_about(heading, words):
    rows = coded_log(heading, *words)
    yes, no = answers(rows)
    with refused("could-mean-removal", values=str(words[2]), advising=f"reason.{words[2]}=other"):
        at_a_year(rows, yes)
    assert at_a_year(rows, f"{yes}; reason.{words[2]}=other") == 60
    assert at_a_year(rows, f"{yes}; reason.{words[2]}=user") == at_a_year(rows, no) == 100


def test_r_is_a_revisit_beside_n_but_could_be_a_removal_beside_i():
    assert at_a_year(coded_log("Client type", "N", None, "R")) == 100
    with refused("could-mean-removal", "type-removal-or-revisit"):
        at_a_year(coded_log("Client type", "I", None, "R"))


def test_a_word_that_is_not_on_the_recorded_removals_does_not_mean_one():
    rows = coded_log("Reason", None, None, "pain")
    rows = [[*row, "Maelezo" if n == 0 else None] for n, row in enumerate(rows)]
    rows += [[n, date(2022, 9, 1), "Implant", None, "salama"] for n in range(8, 16)]
    assert at_a_year(rows) == 60
    for row in rows:
        row[4] = "salama" if row[3] == "pain" else row[4]
    assert answers(rows)[1] == "ignore.Maelezo=yes"


def test_columns_that_have_nothing_to_do_with_removals_are_not_asked_about():
    for seed in range(20):
        chance = Random(seed)
        header, *rows = coded_log("Nurse", None, None, None)
        rows = [[*row[:3], chance.choice("ABD"), chance.randrange(45, 90)] for row in rows]
        assert at_a_year([[*header, "Kilos"], *rows]) == 100


def test_two_further_columns_of_stops_are_asked_about_in_one_run():
    rows = register("Date of expulsion", GONE)
    rows = [[*row, "Date of pregnancy" if n == 0 else GONE if n > 18 else None] for n, row in enumerate(rows)]
    with refused(advising=['column.stop="Stop|Date of expulsion"', 'column.stop="Stop|Date of pregnancy"']):
        at_a_year(rows)
    with refused(advising='column.stop="Stop|Date of expulsion|Date of pregnancy"'):
        at_a_year(rows, 'column.stop="Stop|Date of expulsion"')


@pytest.mark.parametrize(
    ("heading", "before", "after"),
    [
        ("Status", "Married", "Divorced"),
        ("Estado", "Casada", "Divorciada"),
        ("Status", "Ameolewa", "Divorced"),
    ],
)
def test_a_column_is_judged_as_a_whole(heading, before, after):
    assert at_a_year(log(heading, after, before)) == 100


@pytest.mark.parametrize(
    ("heading", "cell"), [("_validation_status", "validation_status_not_approved"), ("Voided", 1)]
)
def test_rejected_entries_are_set_aside(heading, cell):
    study = read_rows(register(heading, cell, seen=date(2031, 1, 1)))
    assert (list(study.reading.account.set_aside.values()), study.women, study.cutoff) == ([6], 14, SEEN)


def test_a_list_of_removals_gives_no_rate_until_the_insertions_are_added(tmp_path):
    removals = FIELD / "removals-only.csv"
    with refused("only-removals", "add-insertions"):
        read_files(removals, strict=False)
    inserted = [line.split(",") for line in removals.read_text().splitlines()[1:]]
    lines = [f"{row[1]},{row[4]}" for row in inserted] + [f"{n},2021-06-01" for n in range(30)]
    (tmp_path / "in.csv").write_text("\n".join(["MRN,Date of insertion", *lines]))
    study = read_files([tmp_path / "in.csv", removals])
    assert (study.women, study.counts().stopping().sum()) == (40, 10)
    assert read_files(removals, "cohort=yes").women == 10


def all_stopped(seed, women):
    chance = Random(seed)
    starts = [date(2015, 1, 1) + timedelta(chance.randrange(1500)) for _ in range(women)]
    return [[start, start + timedelta(1 + int(chance.expovariate(1 / 400))), "pain"] for start in starts]


def is_refused(rows):
    try:
        read_rows([["start", "stop", "reason"], *rows], "years=2010-2040")
    except UsefxError as error:
        return error == saying("only-removals")
    return False


def test_a_true_cohort_in_which_all_have_stopped_keeps_its_rates_and_a_years_removals_do_not():
    assert sum(is_refused(all_stopped(seed, 10 + 3 * seed)) for seed in range(60)) == 0
    years = [[row for row in all_stopped(seed, 200) if row[1].year == 2018] for seed in range(20)]
    assert all(map(is_refused, years))
    assert is_refused([row for row in all_stopped(1, 400) if row[1].year < 2018])


@pytest.mark.parametrize(
    ("spoiled", "column", "said"),
    [
        (range(9, 17), 2, saying("too-many-left-out", share=0.4)),
        (range(1, 5), 4, saying("too-many-stops-left-out")),
    ],
)
def test_where_the_rest_cannot_stand_for_the_rows_left_out_no_rate_is_given(spoiled, column, said):
    rows = register("Age", 20, 30)
    for row in spoiled:
        rows[row][column] = "last spring"
    with refused("not-a-date", advising="cohort=yes") as refusal:
        at_a_year(rows)
    assert refusal.value == said
    assert read_rows(rows, "cohort=yes; strict=no").women == 20 - len(spoiled)


def test_where_all_the_users_are_left_out_it_is_not_called_a_list_of_removals():
    rows = [row for row in all_stopped(1, 200) if row[1].year == 2018]
    rows += [[date(2017, 1, 1), "not yet known", None]] * len(rows)
    with refused("too-many-left-out", share=0.5):
        read_rows([["start", "stop", "reason"], *rows], strict=False)


@pytest.mark.parametrize("cell", [None, "North"])
def test_a_column_is_asked_about_behind_an_empty_or_harmless_one(cell):
    headings, *rows = register("Removed?", "Yes", "No")
    rows = [["Ward", *headings], *([cell, *row] for row in rows)]
    assert answers(rows) == answers(register("Removed?", "Yes", "No"))
