"""How records are read for the likely figure. Nobody is withdrawn before month 13 unless a test says so."""

import json
from datetime import date, timedelta
from math import isnan, log

import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks.made_up_clinics import CUTOFF as LAST_DAY
from benchmarks.made_up_clinics import Service
from tests.registers import HEADINGS
from tests.study import made_up
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.cli import usefx
from xl_usefx.core.likely import COLUMNS, Rules, likely, summed
from xl_usefx.core.statuses import EXPIRED, LAPSED, LATE, REMOVED_ELSEWHERE
from xl_usefx.functions import CONTINUATION, CONTINUATION_CI, LIKELY_CONTINUATION
from xl_usefx.messages import Message, leaves
from xl_usefx.study.calls.listing import call_list
from xl_usefx.study.likely import as_likely_counts, likely_of, likely_under, reasons_of, tallies_of, widened
from xl_usefx.study.likely_words import three_sentences
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import how_many

START, MONTH_4, CUTOFF = date(2022, 1, 10), date(2022, 4, 20), date(2023, 12, 31)


def register(method, silent=30, stopped=20, women=100, written=None):
    """Some stop in month 4, and some are last seen then. The rest are seen at the cutoff."""
    fates = [(MONTH_4, MONTH_4, "pain")] * stopped + [(MONTH_4, None, written)] * silent
    fates += [(CUTOFF, None, None)] * (women - len(fates))
    return [HEADINGS, *([f"{method}{n}", method, START, *fate] for n, fate in enumerate(fates))]


def read(rows, **settings):
    return read_rows(rows, strict=False, **{"cutoff": CUTOFF} | settings)


def fate_of(*row, more=()):
    """One woman's month and status, as the figure counts them."""
    study = as_likely_counts(read([[*HEADINGS, *more], *register("IUD", 0, 0, 1)[1:], ["x", *row]]))
    return int(study.episodes.month[-1]), study.episodes.statuses[study.episodes.status[-1]]


def codes(found, study=None):
    return [part.code for text in three_sentences(found, study) for part in leaves(text, Message)]


def test_the_same_silence_is_a_stop_for_supplies_and_use_for_a_device():
    rows = register("DMPA") + register("Implant")[1:]
    dmpa, implant = (likely_of(group) for group in read(rows).by("method").values())
    # She lapses 191 days in, in month 7. Those who go on are followed to 28 days before the cutoff, in month 23.
    top = -log(0.7) * (20 * 3.5 + 30 * 6.5 + 50 * 22.5) / 12 / 30
    assert (top > 1, dmpa.here, dmpa.figure) == (True, pytest.approx(0.5), pytest.approx(0.65))
    assert (implant.here, implant.figure) == pytest.approx((0.8, 0.75))
    assert LIKELY_CONTINUATION(rows)[0][0] == pytest.approx(70)
    assert CONTINUATION(rows) == pytest.approx(100 * (1 - 20 / 85))


@pytest.mark.parametrize(
    ("row", "fate"),
    [
        (("DMPA", START, None), (4, LAPSED)),
        (("DMPA", START, START + timedelta(273)), (13, LAPSED)),  # four doses are a year
        (("DMPA", START, CUTOFF - timedelta(120)), (23, LAPSED)),
        (("DMPA", START, CUTOFF - timedelta(119)), (23, "user")),
        (("DMPA", START, CUTOFF, CUTOFF - timedelta(5), "pain"), (23, "user")),  # as a lapse then would be
        (("DMPA", START, None, date(2024, 3, 1), "pain"), (23, "user")),
        (("DMPA", START, MONTH_4, date(2023, 1, 1), "lost to follow-up"), (7, LAPSED)),
        (("DMPA", START, CUTOFF - timedelta(60), None, "moved"), (22, "lost")),
        (("Implant", START, None), (24, "user")),
        (("Implant", START, MONTH_4, None, "lost to follow-up"), (24, "user")),
        (("Implanon", date(2020, 1, 10), date(2020, 2, 1)), (37, EXPIRED)),
        (("Implanon", date(2020, 1, 10), date(2023, 2, 1)), (48, "user")),  # it must have been replaced
    ],
)
def test_a_row_of_a_register(row, fate):
    assert fate_of(*row) == fate


def test_an_appointment_shows_how_long_her_pills_last():
    row = "Pill", START, MONTH_4, None, None
    assert fate_of(*row, None, more=["Next appointment"]) == (7, LAPSED)
    assert fate_of(*row, date(2023, 4, 20), more=["Next appointment"]) == (16, LAPSED)


@pytest.mark.parametrize("method", ["DMPA", "IUD"])
def test_to_write_lost_beside_the_silent_changes_nothing(method):
    blank, marked = (
        LIKELY_CONTINUATION(register(method, written=word)) for word in (None, "lost to follow-up")
    )
    assert marked[0] == pytest.approx(blank[0])


@pytest.mark.parametrize("overdue", ["stopped", "lost"])
def test_a_log_has_reasons_of_its_own(overdue):
    """Of 100: 40 come every quarter, 30 have two doses, and 15 have one and begin again long after."""
    doses = [range(8)] * 40 + [range(2)] * 30 + [(0, 3, 4, 5, 6, 7)] * 15
    rows = [[n, START + timedelta(91 * dose), "DMPA"] for n, own in enumerate(doses) for dose in own]
    study = read([["ID", "Visit date", "Method"], *rows], overdue=overdue, elsewhere=0)
    found = likely_of(study)
    assert found.figure == pytest.approx(0.55)
    assert reasons_of(study, found) == pytest.approx({LAPSED: 0.3, LATE: 0.15})


def test_what_was_allowed_for_is_not_shared_among_the_reasons_told():
    study = read(register("DMPA") + register("Implant")[1:])
    assert reasons_of(study, likely_of(study)) == pytest.approx(
        {"side_effects": 0.2, LAPSED: 0.15 / 2, REMOVED_ELSEWHERE: 0.05 / 2}
    )


@pytest.mark.parametrize(
    "rows",
    [register("DMPA", 5), register("IUD", 5), [["month", "status"], *[[3, "other"], [14, "user"]] * 9]],
    ids=["supplies", "a device", "durations"],
)
def test_a_well_followed_clinic_sees_its_ordinary_rate_and_no_more(rows):
    assert LIKELY_CONTINUATION(rows) == [[CONTINUATION(rows), *CONTINUATION_CI(rows)[0]]]
    assert three_sentences(likely_of(read_rows(rows)))[1:] == ("", "")


@pytest.mark.parametrize(
    ("rows", "case", "told"),
    [
        ([row[:3] + row[4:] for row in register("DMPA")], "at most", "likely-record-visits"),
        (
            [[*r[:3], r[2] if n else r[3], *r[4:]] for n, r in enumerate(register("Pill"))],
            "at most",
            "likely-unseen",
        ),
        (register("Implant", stopped=4), "at most", "likely-record-removals"),
        (
            [["ID", "Visit date", "Method"], *([n, START, "IUD"] for n in range(40))],
            "at most",
            "likely-no-removals",
        ),
        ([[row[0], *row[2:]] for row in register("DMPA")], "range", "likely-record-method"),
    ],
    ids=["no last seen", "last seen is not kept up", "four removals", "insertions only", "no method"],
)
def test_where_the_records_give_no_figure_they_say_what_to_record(rows, case, told):
    study = read(rows)
    found = likely_of(study)
    assert (found.case, isnan(found.figure), reasons_of(study, found)) == (case, True, {})
    assert found.upper >= study.life_table().continuation().at(12).upper - 1e-9
    assert told in codes(found, study)


def test_a_device_needs_no_last_seen():
    assert likely_of(read([row[:3] + row[4:] for row in register("IUD")])).figure == pytest.approx(0.75)


def test_the_allowance_can_be_changed():
    rows = register("IUD")
    figures = [LIKELY_CONTINUATION(rows, settings=text)[0][0] for text in ("elsewhere=0", "elsewhere.IUD=20")]
    assert figures == pytest.approx([80, 100 - 20 / 0.9])
    for text in ("elsewhere=101", "elsewhere=-1", "elsewhere=many", "elsewhere.moon=10"):
        with pytest.raises(UsefxError):
            LIKELY_CONTINUATION(rows, settings=text)


def test_a_weight_is_so_many_women_and_a_sampling_weight_is_not():
    rows = register("DMPA")
    weighted = [[*row, weight] for row, weight in zip(rows, ["Weight", *[4] * 100], strict=True)]
    (many,) = LIKELY_CONTINUATION(register("DMPA", 120, 80, 400))
    assert LIKELY_CONTINUATION(weighted, settings="weights=repeats")[0] == pytest.approx(many)
    (sampled,) = LIKELY_CONTINUATION(weighted, settings="weights=sampling")
    assert sampled == pytest.approx(LIKELY_CONTINUATION(rows)[0], abs=0.2)


@pytest.mark.parametrize("book", ["register", "log"])
def test_tallies_of_any_parts_add_to_the_same_figure_and_the_reasons_to_100(book):
    study = read(Service(("Implant", "DMPA", "Pill"), book, 0.15, True, 300).records(1).rows, cutoff=LAST_DAY)
    chosen = np.random.default_rng(1).permutation(as_likely_counts(study).chosen)
    total = summed(tallies_of(study, part) for part in np.array_split(chosen, 7))
    for month in (1, 6, 12, 30):
        found, again = likely_of(study, month), likely(total, month)
        assert (again.figure, again.lower, again.upper) == pytest.approx(
            (found.figure, found.lower, found.upper)
        )
        assert found.figure + sum(reasons_of(study, found).values()) == pytest.approx(1)
    assert not likely_of(study, 60).known


def test_rates_gives_it_in_text_and_json(tmp_path):
    path = tmp_path / "made-up.csv"
    rows = register("DMPA") + register("Implant", stopped=4)[1:]
    path.write_text("\n".join(",".join(str(cell or "") for cell in row) for row in rows))
    out = CliRunner().invoke(usefx, ["rates", str(path), "--by", "method", "--format", "json"]).stdout
    _, dmpa, implant = json.loads(out)["likely"]
    assert [dmpa[name] for name in ("group", "month", "figure", "here")] == pytest.approx(
        ["DMPA", 12, 65, 50]
    )
    assert (implant["figure"], implant["case"], implant["upper"] > 96) == (None, "at most", True)
    text = CliRunner().invoke(usefx, ["rates", str(path), "--where", "method=DMPA"]).stdout
    assert text.index("about 65") < text.index("76.5")


def test_in_the_who_trial_few_matter_for_a_year(real):
    study = read_files(real / "who-iud-trial.csv", strict=False)
    assert (sight_of(study).women, how_many(sight_of(study)).facts["n"], len(call_list(study).listed)) == (
        510,
        72,
        72,
    )


def test_a_switch_is_a_reason_of_its_own_only_if_asked_and_never_after_a_pregnancy():
    rows = [HEADINGS, *([n, "IUD", START, CUTOFF] for n in range(2))]
    for name, reason in (("a", "pain"), ("b", "pregnant")):
        rows += [[name, "IUD", START, MONTH_4, MONTH_4, reason], [name, "Implant", MONTH_4, CUTOFF]]
    study = made_up.read(rows).where("method=IUD")
    assert reasons_of(study, likely_of(study)) == {"pregnancy": 0.25, "side_effects": 0.25}
    assert reasons_of(study, likely_of(study), True) == {"pregnancy": 0.25, "switched": 0.25}


def test_a_method_that_is_in_sight_keeps_its_recorded_reasons():
    study = read(register("DMPA") + register("IUD", 4, 49, 300)[1:], elsewhere=0)
    shares = {"side_effects": (0.2 + 3 * 49 / 298) / 4, LAPSED: 0.3 / 4}
    assert reasons_of(study, likely_of(study)) == pytest.approx(shares)


def test_a_tally_by_hand():
    study = made_up.register(*made_up.clinic(30, method="DMPA"))
    (tally,) = tallies_of(study).values()
    columns = {name: {month + 1: n for month, n in enumerate(tally[name]) if n} for name in COLUMNS}
    assert columns == {
        **{"late": {}, "stops": {4: 20}, "withdrawn": {4: 30, 24: 50}},
        **{"told": {4: 20}, "ran_out": {7: 30}, "followed": {23: 50}},
        **{"lowest_stops": {4: 20, 7: 30}, "lowest_withdrawn": {24: 50}, "out": {7: 30}},
    }
    assert (likely_of(study).episodes, likely_of(study).out_of_sight, likely_of(study, 6).out_of_sight) == (
        100,
        30,
        0,
    )


def test_other_rules_change_the_ordinary_rate_too():
    rows = register("IUD", 4)
    found = likely_under(read(rows), 12, Rules(exposure="whole", confidence=0.8))
    limits = CONTINUATION_CI(rows, settings="exposure=whole; confidence=0.8")[0]
    assert [100 * found.figure, 100 * found.lower, 100 * found.upper] == pytest.approx([80, *limits])


def test_with_no_stop_a_surveys_design_widens_nothing():
    women = [[*her, 1 + n % 3] for n, her in enumerate(made_up.clinic(30, 0))]
    assert (
        widened(made_up.register(*women, more=["Weight"], settings="weights=sampling"), 12, Rules())
        == Rules()
    )


def test_with_few_out_of_sight_a_logs_lapses_are_still_named():
    visits = [[n, START + timedelta(91 * dose), "DMPA"] for n in range(20) for dose in range(8 if n else 1)]
    study = made_up.log(*visits)
    assert (likely_of(study).case, reasons_of(study, likely_of(study))) == (
        "ordinary",
        {LAPSED: pytest.approx(0.05)},
    )
