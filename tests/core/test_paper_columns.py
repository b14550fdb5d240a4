from string import ascii_uppercase

import pytest

from tests.core.cohorts import counts_of, seeded
from xl_usefx.core.lifetable import LifeTable
from xl_usefx.core.paper_columns import COLUMNS, paper_columns
from xl_usefx.study.paper_example import PAPER_COUNTS


def test_the_letters_are_the_papers():
    letters = [*ascii_uppercase, *(2 * letter for letter in ascii_uppercase), "AAA", "BBB"]
    assert [column.letter for column in COLUMNS] == letters


def test_table_iii_1(published):
    for row, counts in zip(published("tietze-lewit-III-1-counts"), PAPER_COUNTS.leaving, strict=True):
        assert [float(row[status]) for status in PAPER_COUNTS.statuses] == counts.tolist()


def test_tables_iii_2_to_iii_5(published):
    values = paper_columns(PAPER_COUNTS)
    for row in published("tietze-lewit-III-2-to-5-rates"):
        month = int(row.pop("month"))
        for letter, printed in row.items():
            # The authors rounded as they went, which costs up to 2 in the last digit.
            assert round(values[letter][month - 1], 5) == pytest.approx(float(printed), abs=2.01e-5)


def test_the_printed_totals():
    printed = {"H": 700, "K": 15, "L": 685, "M": 4830, "N": 342.5, "O": 4487.5, "P": 4472.5}
    printed |= {"W": 154, "Y": 273, "Z": 4557, "AA": 4403}
    values = paper_columns(PAPER_COUNTS)
    assert {letter: values[letter].sum() for letter in printed} == printed


@pytest.mark.parametrize("exposure", ["half", "whole"])
@pytest.mark.parametrize("seed", range(6))
def test_the_steps_arrive_at_the_life_table(seed, exposure):
    counts = counts_of(seeded(seed, weighted=True, late=seed % 2))
    values, table = paper_columns(counts, exposure), LifeTable(counts, exposure)
    assert values["S"] == pytest.approx(table.gross("pregnancy").rate)
    assert values["CC"] == pytest.approx(table.continuation().rate)
    for letter, reason in (("XX", "pregnancy"), ("AAA", "cost"), ("BBB", "change")):
        assert values[letter] == pytest.approx(table.net(reason).rate)


def test_the_rules_for_pencil_work():
    rules = {column.letter: column.rule for column in COLUMNS}
    assert [rules[letter] for letter in "BHLQ"] == ["Count", "B to G added", "J − K", "P ÷ O"]


def test_rates_are_told_from_numbers_of_women():
    values = paper_columns(PAPER_COUNTS)
    rates = {letter for letter, column in values.items() if column.max() <= 1 and (column % 1).any()}
    assert {column.letter for column in COLUMNS if column.per_woman} == rates
