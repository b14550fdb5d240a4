import csv
import subprocess
import sys
from math import isnan

import pytest

from tests.said import refused, saying
from xl_usefx.functions.fit import FECUNDABILITY_FIT
from xl_usefx.functions.models import CONCEIVING
from xl_usefx.functions.samples import SAMPLES

# Of beta(1.5, 3.5), 30% conceive in month 1 and 25% of the rest in month 2.
TWO_MONTHS = [["month", "pregnancy", "at_risk"], [1, 300, 0], [2, 175, 525]]


def estimates(*arguments, **settings):
    return {row[0]: row[1] for row in FECUNDABILITY_FIT(*arguments, **settings)[1:]}


@pytest.mark.parametrize(
    ("mother", "known"), [("smoker", [3.0190, 7.9422, -218.7719]), ("nonsmoker", [2.9880, 4.3340, -890.3917])]
)
def test_weinberg_and_gladen(real, mother, known):
    with (real / "weinberg-gladen-cycles.csv").open(encoding="utf-8", newline="") as file:
        women = [(int(row["cycles"]), row["mother"]) for row in csv.DictReader(file)]
    rows = [[min(cycles, 12), "pregnancy" if cycles <= 12 else "at_risk", group] for cycles, group in women]
    found = estimates([["month", "status", "mother"], *rows], None, f"mother={mother}")
    assert [found["a"], found["b"], found["log-likelihood"]] == pytest.approx(known, abs=1e-4)


def test_the_sample_gives_back_the_population_that_made_it():
    found = estimates(SAMPLES["Cycles"].rows())
    assert (found["a"], found["b"], found["women"]) == pytest.approx(
        (3, 7, 500), rel=0.06
    )  # its counts are rounded


def test_the_fitted_population_serves_the_other_models():
    found = estimates(TWO_MONTHS)
    assert (found["population"], found["women"], found["pregnancies"]) == ("beta(1.5, 3.5)", 1000, 475)
    assert CONCEIVING(found["population"], 2) == pytest.approx(47.5)


def test_every_other_status_censors_and_late_entrants_count_from_their_entry():
    rows = [
        ["month", "status", "entry", "weight"],
        [1, "pregnancy", 0, 300],
        [1, "planning", 0, 400],
        [2, "pregnancy", 0, 75],
        [2, "lost", 0, 225],
        [2, "pregnancy", 1, 100],
        [2, "change", 1, 300],
    ]
    assert estimates(rows)["population"] == "beta(1.5, 3.5)"


def test_half_months_only_when_asked_for():
    rows = [["month", "pregnancy", "user"], [1, 20, 80]]
    assert estimates(rows)["mean"] == pytest.approx(20 / 100)
    assert estimates(rows, exposure="half")["mean"] == pytest.approx(20 / 60)


def test_women_who_seem_alike_get_a_statement():
    table = FECUNDABILITY_FIT([["month", "pregnancy", "at_risk"], [1, 200, 0], [2, 160, 640]])
    assert isnan(table[1][1])
    assert table[1][3] == saying("women-alike")
    assert table[-1][:2] == ["population", pytest.approx(0.2)]


def test_moments_by_hand():
    # The months have mean 2 and variance 9, so a = 18 / (9 − 4 + 2) and b = a − 1.
    found = estimates([["month", "pregnancy"], [1, 90], [11, 10]], "moments")
    assert (found["a"], found["b"]) == pytest.approx((18 / 7, 11 / 7))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((TWO_MONTHS, "moments"), saying("moments-censored", n=525.0)),
        ((TWO_MONTHS, "least squares"), saying("not-a-choice", known=["likelihood", "moments"])),
        (([["month", "user"], [3, 10]],), saying("nothing-to-fit")),
        (([["month", "pregnancy", "user"], [1, 50, 0], [12, 0, 50]],), saying("no-convergence")),
    ],
)
def test_what_cannot_be_fitted(arguments, message):
    with refused(message):
        FECUNDABILITY_FIT(*arguments)


def test_the_models_never_load_scipy():
    script = (
        "import sys; from xl_usefx.functions import fit, models, sampling, samples\n"
        "for f in models.IMPLIED_EFFECTIVENESS, fit.FECUNDABILITY_FIT, sampling.PEARL_SAMPLING:\n"
        "    f(*samples.example_values(f.declaration))\n"
        "print('scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
