import csv
import json
import shutil
import subprocess
from collections import Counter
from math import exp, isnan

import numpy as np
import pytest

from tests.research.made_up import CUTOFF, durations, saved, silent_register, with_column
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.functions import HAZARD_RATIOS
from xl_usefx.messages import Message, leaves, user_texts
from xl_usefx.reading.plan.advice import advice_in
from xl_usefx.research.hazards import hazard_ratios

ROWS = durations()


def codes(*messages):
    return [each.code for message in messages for each in leaves(message, Message)]


def figures(found):
    return [value for term in found.terms for each in term.ratios for value in (each.coef, each.se)]


def refusal(rows, factors, reason="all", settings=None):
    with pytest.raises(UsefxError) as raised:
        hazard_ratios(read_rows(rows, settings), factors, reason)
    return raised.value.message


IN_R = """
suppressMessages(library(survival)); d <- read.csv("data.csv", na.strings = "")
d$method <- relevel(factor(d$method), "Pill"); names(d)[names(d) == "sampling.weight"] <- "w"
d$band <- relevel(cut(d$Age, c(0, 25, 35, 99), right = FALSE), 1)
show <- function(fit) cat("[", paste(sprintf("%.15g", rbind(coef(fit), sqrt(diag(vcov(fit))))), collapse = ","), "]\n")
any <- with(d, Surv(entry, month, status != "user"))
show(coxph(any ~ method + Age, d))
show(coxph(Surv(entry, month, status == "planning") ~ band + strata(method, Area), d))
show(coxph(any ~ method + Area, d, weights = w, cluster = cluster))
show(coxph(any ~ Area, d, cluster = id))
"""


@pytest.mark.slow
def test_a_file_gives_what_r_gives(tmp_path):
    rscript = shutil.which("Rscript") or pytest.skip("R is not installed")
    rows = durations(
        3,
        id=lambda rng, n: rng.integers(1, 300, n),
        sampling_weight=lambda rng, n: rng.uniform(0.3, 3, n),
        cluster=lambda rng, n: rng.integers(1, 50, n),
    )
    rows = with_column(rows, "entry", lambda row: row["month"] // 3 * (row["Age"] % 4 == 0))
    rows[5][1] = rows[9][1] = None
    path = saved(rows, tmp_path / "data.csv")
    plain = "column.id=none; column.weight=none; column.cluster=none"
    cases = [
        (plain, "method; Age", "all"),
        (f"{plain}; strata=method|Area; bands.Age=25,35; reference.Age=under 25", "Age", "planning"),
        ("", "method; Area", "all"),
        ("column.weight=none; column.cluster=none", "Area", "all"),
    ]
    said = subprocess.check_output([rscript, "-"], input=IN_R, cwd=tmp_path, text=True)
    for line, (settings, factors, reason) in zip(said.splitlines(), cases, strict=True):
        found = hazard_ratios(read_files(path, settings), factors, reason)
        assert figures(found) == pytest.approx(json.loads(line), rel=1e-6)


def test_the_reference_values_of_r(real):
    with (real.parent / "adjusted" / "reference.csv").open() as file:
        known = {
            (row["case"], row["term"], row["quantity"]): float(row["value"]) for row in csv.DictReader(file)
        }
    dhs, who = real / "dhs-model-episodes.csv", real / "who-iud-trial.csv"
    plain, both, own = "column.weight=none; ", "method; residence", "; each row a cluster"
    cases = {
        "dhs unweighted; any stop; method + residence": (dhs, plain, both, "all"),
        "dhs unweighted; side_effects; residence; strata method": (
            dhs,
            plain + "strata=method",
            "residence",
            "side_effects",
        ),
        "dhs sampling weights; any stop; method + residence" + own: (dhs, "", both, "all"),
        "dhs sampling weights; planning; residence; strata method" + own: (
            dhs,
            "strata=method",
            "residence",
            "planning",
        ),
        "who; any stop; device": (who, "", "method", "all"),
        "who; expulsion; device": (who, "", "method", "expulsion"),
    }
    for case, (path, settings, factors, reason) in cases.items():
        study = read_files(path, settings, strict=False, **{"reference.residence": "rural"})
        found = hazard_ratios(study, factors, reason)
        ours = {(case, "", "events"): found.stops, (case, "fitted", "loglik"): found.log_likelihood}
        for term in found.terms:
            name = "device" if path == who else term.name
            ours[case, name, "wald_chisq"] = term.wald.chi_square
            for each in term.ratios:
                ours[case, name + each.level, "coef"] = each.coef
                ours[case, name + each.level, "se_robust" if found.robust else "se_model"] = each.se
            for tested, test in (
                () if found.robust else ((name, term.proportional), ("GLOBAL", found.proportional))
            ):
                ours |= {
                    (case, tested, "ph_chisq_log_month"): test.chi_square,
                    (case, tested, "ph_p"): test.p,
                }
        if found.robust and factors == both:
            split = case.replace(own, "; split after month 6")
            ours[split, "GLOBAL", "early_late_wald_chisq"] = found.proportional.chi_square
        assert ours == pytest.approx({key: known[key] for key in ours}, rel=1e-6)


def test_the_table_of_the_formula():
    headings, *rows = HAZARD_RATIOS(ROWS, "method; Age")
    assert headings[:8] == ["term", "level", "ratio", "lower", "upper", "p", "coef", "se"]
    assert [(*row[:2], row[8]) for row in rows] == [
        ("method", "Implant", "Pill"),
        ("method", "IUD", "Pill"),
        ("Age", "", ""),
    ]
    for _, _, ratio, lower, upper, _, coef, se, *_ in rows:
        assert [ratio, lower, upper] == pytest.approx([exp(coef + z * se) for z in (0, -1.959964, 1.959964)])
    assert rows[1][3] < 0.5 < rows[1][4]  # as the data was made
    turned = HAZARD_RATIOS(ROWS, [["method"], ["Age"]], None, None, "reference.method=iud")
    assert turned[2][1:3] == ["Pill", pytest.approx(1 / rows[1][2])]


def test_repeats_and_counts_are_so_many_women():
    rows = [
        ["method", "entry", "month", "status"],
        *([r[0], r[3] // 2 * (r[1] > 38), r[3], r[4]] for r in ROWS[1:]),
    ]
    expected = figures(hazard_ratios(read_rows(rows), "method"))
    tallied = Counter(map(tuple, rows[1:]))
    repeats = [[*rows[0], "women"], *([*row, n] for row, n in tallied.items())]
    assert figures(hazard_ratios(read_rows(repeats), "method")) == pytest.approx(expected)
    statuses = ["user", "planning", "side_effects"]
    left = Counter((method, month, status) for method, _, month, status in rows[1:])
    late = Counter((method, entry + 1) for method, entry, _, _ in rows[1:] if entry)
    counts = [
        [method, month, *(left[method, month, status] for status in statuses), late[method, month]]
        for method in ("Pill", "IUD", "Implant")
        for month in range(1, 37)
    ]
    table = read_rows([["method", "month", *statuses, "late entrants"], *counts])
    assert figures(hazard_ratios(table, "method")) == pytest.approx(expected)


def test_blanks_are_counted_and_named():
    rows = [row.copy() for row in ROWS]
    rows[1][1], rows[2][1], rows[2][2], rows[3][2] = None, "adult", None, None
    found = hazard_ratios(read_rows(rows), "Age; Area")
    assert (found.left_out, found.episodes, found.blanks.facts["counts"]) == (3, 397, '"Age": 2; "Area": 2')
    assert figures(found) == pytest.approx(
        figures(hazard_ratios(read_rows([ROWS[0], *ROWS[4:]]), "Age; Area"))
    )


def test_codes_are_a_slope_until_they_have_a_reference():
    rows = with_column(ROWS, "Region", lambda row: 1 + row["Age"] % 3)
    (term,) = hazard_ratios(read_rows(rows), "Region").terms
    (advice,) = advice_in(term.warnings[0])
    (term,) = hazard_ratios(read_rows(rows, advice), "Region").terms
    assert [term.reference.level, *(each.level for each in term.ratios)] == ["1", "2", "3"]


EXTRA = {
    "Twice": lambda row: 2 * row["Age"],
    "Town": lambda row: "yes" if row["Area"] == "urban" else "no",
    "Same": lambda row: "x",
    "Empty": lambda row: None,
    "Village": lambda row: f"v{row['Age']}-{row['month'] % 3}",
    "Order": lambda row: row["month"] + 0.5,
    "Tiny": lambda row: row["Age"] / 1e6,
    "Flag": lambda row: int(row["status"] == "user" and row["Age"] > 30),
}


@pytest.mark.parametrize(
    ("factors", "settings", "code", "named"),
    [
        ("Agee", "", "no-column-to-choose-by", ["Agee"]),
        (" ; ", "", "hazards-no-factors", []),
        ("method; Age; Twice", "", "hazards-repeat", ["Age", "Twice"]),
        ("Area; Town; Age", "", "hazards-repeat", ["Area", "Town"]),
        ("Town; Age", "strata=Area", "hazards-repeat-strata", ["Town", "Area"]),
        ("Same", "", "hazards-one-value", ["Same"]),
        ("Empty", "", "hazards-all-blank", ["Empty"]),
        ("Village", "", "hazards-many-levels", ["Village"]),
        ("Area; Order", "", "hazards-no-convergence", ["Order"]),
        ("Tiny", "", "hazards-ratio-too-large", ["Tiny"]),
        ("Flag", "", "hazards-level-no-stop", ["Flag", "1"]),
        ("method", "reference.method=Pil", "hazards-no-reference", ["method", "Pil"]),
        ("method", "column.cluster=Area", "hazards-few-clusters", ["method"]),
    ],
)
def test_a_refusal_names_the_factor(factors, settings, code, named):
    rows = ROWS
    for heading in EXTRA.keys() & set(factors.split("; ")):
        rows = with_column(rows, heading, EXTRA[heading])
    message = refusal(rows, factors, settings=settings)
    assert codes(message)[0] == code
    assert set(named) <= set(user_texts(message))


def test_a_level_with_no_stop_can_be_left_out_as_advised():
    rows = [*ROWS, *[["Sterilization", 35, "rural", 20, "user"]] * 5]
    *_, remedy = leaves(refusal(rows, "method"), Message)
    found = hazard_ratios(read_rows(rows).where(remedy.facts["clause"]), "method")
    assert figures(found) == pytest.approx(figures(hazard_ratios(read_rows(ROWS), "method")))


def test_no_stops_and_bare_counts_are_refused():
    assert codes(refusal(ROWS, "method", "pregnancy")) == ["hazards-no-stops"]
    assert codes(refusal([["month", "user", "pregnancy"], [1, 5, 2], [2, 4, 1]], "Age")) == [
        "hazards-of-counts"
    ]


def test_few_clusters_widen_the_limits_and_a_level_in_one_is_refused():
    rows = durations(cluster=lambda rng, n: rng.integers(1, 9, n))
    found = hazard_ratios(read_rows(rows), "Area")
    (each,) = found.terms[0].ratios
    assert np.log(each.upper / each.ratio) / each.se == pytest.approx(2.364624)  # Student's t with 7 degrees
    assert codes(*found.warnings) == ["hazards-rough-clusters"]
    rows = with_column(rows, "Arm", lambda row: "new" if row["cluster"] == 3 else "old")
    assert codes(refusal(rows, "Arm"))[0] == "hazards-level-one-cluster"


def test_few_stops_and_a_changing_effect_are_warned_of():
    assert codes(*hazard_ratios(read_rows(ROWS[:40]), "method; Age").warnings) == ["hazards-few-stops"]
    rows = with_column(
        ROWS, "Early", lambda row: "ab"[(row["month"] < 4 or row["month"] > 20) ^ (row["Age"] % 5 == 0)]
    )
    for weighted in (rows, with_column(rows, "sampling weight", lambda row: 1 + row["Age"] / 50)):
        area, early = hazard_ratios(read_rows(weighted), "Area; Early").terms
        assert (codes(*area.warnings), codes(*early.warnings)) == ([], ["hazards-not-proportional"])


def test_a_factor_with_no_early_stop_does_not_spoil_the_check_of_the_others():
    rows = with_column(
        ROWS, "Late", lambda row: "ab"[row["Age"] < 22 and (row["month"] > 6 or row["status"] == "user")]
    )
    found = hazard_ratios(read_rows(with_column(rows, "sampling weight", lambda row: 0.5)), "Area; Late")
    assert [isnan(term.proportional.p) for term in found.terms] == [False, True]


def test_where_silence_turns_a_ratio_round_it_is_said_and_the_likely_one_is_given():
    found = hazard_ratios(
        read_rows(silent_register(), cutoff=CUTOFF, **{"reference.Method": "Implant"}), "Method"
    )
    recorded, likely = found.terms[0].ratios[0], found.likely.terms[0].ratios[0]
    assert recorded.upper < 1
    assert likely.lower < 3 < likely.upper
    assert codes(found.out_of_sight, found.doubt) == [
        "research-out-of-sight",
        "research-counted-to-last-seen",
        "hazards-doubt",
    ]
    assert hazard_ratios(read_rows(ROWS), "method").likely is None
