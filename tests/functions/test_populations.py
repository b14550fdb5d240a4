import pytest

from tests.said import refused, saying
from xl_usefx.core.models import POTTER_1960, TAICHUNG, TIETZE_1959, Beta, Points
from xl_usefx.functions.populations import population_of

TWO_GROUPS = Points([0.75, 0.25], [0.2, 0.1])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (" Taichung ", TAICHUNG),
        ([["Potter 1960"]], POTTER_1960),
        ("tietze1959", TIETZE_1959),
        ("beta(3.48,17.89)", TAICHUNG),
        ("BETA (3,48; 17,89)", TAICHUNG),
        ("beta(3,019; 7,942)", Beta(3.019, 7.942)),
        ("beta(.5, 1e2)", Beta(0.5, 100)),
        (0.2, Points([1], [0.2])),
        (TWO_GROUPS, TWO_GROUPS),
        ([["share", "risk"], [0.75, 0.2], [0.25, 0.1]], TWO_GROUPS),
        (
            [["", "", ""], ["Group", "Risk", "SHARE"], ["young", "0,2", "75%"], [], ["old", 0.1, 0.25]],
            TWO_GROUPS,
        ),
        ([{"share": 1, "risk": 0.2, "loss": 0.05}], Points([1], [0.2], [0.05])),
    ],
)
def test_ways_to_give_a_population(typed, meant):
    assert population_of(typed) == meant


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (None, saying("argument-missing", name="population")),
        ("taichng", saying("did-you-mean", word="taichung")),
        ("#REF!", saying("argument-is-error")),
        (20, saying("per-cent-hint", value=20.0, share=0.2)),
        ("beta(3,48,17,89)", saying("beta-needs-two")),
        ("beta(3)", saying("beta-needs-two")),
        ("beta(a,b)", saying("beta-needs-two")),
        ("beta(-1,2)", saying("beta-range")),
        ([[0.75, 0.2], [0.25, 0.1]], saying("population-no-heading", missing=["share", "risk"])),
        ([[None, None]], saying("population-no-heading", missing=["share", "risk"])),
        ([["share", "risk"]], saying("population-no-groups")),
        ([["share", "risk", "risk"], [1, 0.1, 0.2]], saying("population-column-twice", name="risk")),
        ([["share", "risk", "dropout"], [1, 0.1, 0.2]], saying("population-odd-column", heading="dropout")),
        (
            [["share", "risk"], [0.6, 0.2], [0.3, 0.1]],
            saying("shares-total", total=pytest.approx(0.9, rel=0.005)),
        ),
        (
            [["share", "risk"], [60, 0.2], [40, 0.1]],
            saying("population-cell", "per-cent-hint", row=2, name="share", value="60", share=0.6),
        ),
        (
            [["share", "risk"], [0.6, 0.2], [0.4, None]],
            saying("population-cell", "argument-missing", row=3, name="risk"),
        ),
        (
            [["share", "risk", "loss"], [1, 0.2, "#DIV/0!"]],
            saying("population-cell", "argument-is-error", row=2, name="loss"),
        ),
        ([["share", "risk"], *[[0.001, 0.1]] * 1000], saying("population-too-long", most=500)),
    ],
)
def test_wrong_populations(typed, message):
    with refused(message):
        population_of(typed)
