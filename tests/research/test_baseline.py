import pytest

from xl_usefx import read_rows
from xl_usefx.research.baseline import baseline_of
from xl_usefx.study.privacy import Privacy


def described(weights):
    ages = [18, 20, 22, 24, 26, 28, 30, 40, None, None]
    rows = [[3, "user", "Pill" if n < 6 else "IUD", age, weights[n]] for n, age in enumerate(ages)]
    study = read_rows([["month", "status", "method", "Age", "sampling weight"], *rows])
    return baseline_of(study, [study, study.where("method=IUD")], Privacy(study))


def test_counts_and_quartiles_by_hand():
    method, age = described([1] * 10)
    assert [(each.name, each.episodes, each.shares) for each in method.levels] == [
        ("IUD", [4, 4], [0.4, 1]),
        ("Pill", [6, 0], [0.6, 0]),
    ]
    assert age.quartiles[0] == (21, 25, 29)
    assert str(age.quartiles[1]) == "(nan, nan, nan)"  # two women's ages are not shown
    assert age.levels[0].episodes == [2, 2]


def test_weights_change_shares_and_quartiles_but_not_counts():
    method, age = described([6.5] + [1] * 9)
    assert (method.levels[0].episodes[0], method.levels[0].shares[0]) == (4, pytest.approx(4 / 15.5))
    assert age.quartiles[0] == (18, 20, 26)
