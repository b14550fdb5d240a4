"""How much a woman was given at a visit."""

import re

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import numbers_in, read_numbers
from xl_usefx.reading.follow.kinds.visits.supplies import Form, Stock
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import by_row, reworded
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell, text_of
from xl_usefx.reading.plan.habits import TAKEN_HOME
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.reading.vocabulary.numbers import number_of
from xl_usefx.reading.vocabulary.units import CYCLES, DAYS_IN_MONTH, MONTHS, MONTHS_IN, number_and_unit

_MILLIGRAMS = (104, 150, 200)  # in one dose of DMPA-SC, DMPA-IM and NET-EN
_PILLS_A_PACK = (28, 35)
_MOST_DAYS = 2 * 366  # that one visit's supply is believed to cover
_OF_A_YEAR = re.compile(r"(\d\d?) ?/ ?(12|52)")
_NEARLY_A_UNIT = 0.25  # so that 12 weeks of a method that lasts 13 are a whole dose, and 24 weeks two
_WITH_UNIT = re.compile(r"[x×]? ?(\d+) ?([a-z]*?)s?\.?")
_UNITS = {"", "x", "cycle", "ciclo", "pack", "packet", "strip", "plaquette", "cartela"}
_UNITS |= {"dose", "dosi", "vial", "amp", "ampoule", "ampolla", "ampola", "ml"}


def read_quantities(ledger: Ledger, stock: Stock, supply: Ints) -> Floats:
    """By row, the units or doses; NaN where it does not say, and for a device."""
    pool = ledger.pool
    if not (pool.has("quantity") | pool.has(TAKEN_HOME)).any():
        return np.full(pool.size, np.nan)
    cells, form, cover = pool.playing("quantity"), stock.form[supply], stock.cover[supply]
    units = read_numbers(ledger, {"quantity": reworded(cells, _without_unit)})["quantity"]
    days = by_row(cells, _days_in, float)
    units = np.where(days > 0, np.maximum(np.floor(days / cover + _NEARLY_A_UNIT), 1), units)
    units[form > Form.DOSES] = np.nan
    doses = form == Form.DOSES
    units[doses & np.isin(units, _MILLIGRAMS)] = 1
    if pool.playing(TAKEN_HOME).codes.any():  # these are beside the dose that she had at the clinic
        own = pool.has("quantity") & ~pool.in_tables(_only_at_home)
        further = np.nan_to_num(numbers_in(pool.playing(TAKEN_HOME)))
        units[doses] = (np.where(own & ~np.isnan(units), units, 1) + further)[doses]
    none = doses & (units == 0)
    if 2 * none.sum() > doses.sum():  # a program's way of writing a blank
        units[none] = 1
    units[doses & (units > 0) & (units < 1)] = 1

    def assume_the_usual(rows: Mask, fault: str) -> None:
        remedy = Message("type-cycles-or-doses", "Type the number of cycles or doses.")
        treatment = Message("usual-quantity", "The usual quantity is assumed.")
        ledger.carry_on(rows, "quantity", fault, remedy, treatment)
        units[rows] = np.nan

    nothing = (form == Form.UNITS) & (units == 0)
    if 2 * nothing.sum() > (form == Form.UNITS).sum():  # a program's way of writing a blank
        assume_the_usual(nothing, Message("quantity-mostly-0", "a quantity of 0, as at most visits"))
    many = np.flatnonzero(units * cover > _MOST_DAYS)
    pills = many[np.isin(cover[many], _PILLS_A_PACK) & (units[many] % cover[many] == 0)]
    units[pills] /= cover[pills]
    too_many = (units * cover > _MOST_DAYS) & (units > 1) & ~stock.backs_up[supply]
    assume_the_usual(too_many, Message("quantity-too-large", "a quantity that would last over two years"))
    return units


def _only_at_home(table: Table) -> bool:
    picked = table.picked.get(TAKEN_HOME)
    return picked is not None and picked.columns[0] == table.header.roles.get("quantity")


def _days_in(cell: Cell) -> float:
    """Of "3 months" or "12 weeks", or of the same as nurses write it: 3/12 or 12/52. Otherwise 0."""
    number, unit = number_and_unit(cell)
    if short := _OF_A_YEAR.fullmatch(text_of(cell)):
        number, unit = short[1], MONTHS if short[2] == "12" else "weeks"
    return (number_of(number) or 0) * MONTHS_IN[unit] * DAYS_IN_MONTH if unit and unit != CYCLES else 0


def _without_unit(cell: Cell) -> Cell:
    """The number in "3 cycles", "x3" or "150 mg". "30 pills" is not a number of units."""
    if _days_in(cell):
        return None
    found = _WITH_UNIT.fullmatch(folded(cell)) if isinstance(cell, str) else None
    is_dose = found and found[2] == "mg" and found[1] in map(str, _MILLIGRAMS)
    return found[1] if found and (is_dose or found[2] in _UNITS) else cell
