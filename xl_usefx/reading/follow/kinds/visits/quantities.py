"""How much a woman was given at a visit."""

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import numbers_in, read_numbers
from xl_usefx.reading.follow.habits.names import TAKEN_HOME
from xl_usefx.reading.follow.kinds.visits.supplies import Form, Stock
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import reworded
from xl_usefx.reading.follow.tables.table import Table
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.vocabulary.lookup import folded

_MILLIGRAMS = (104, 150, 200)  # in one dose of DMPA-SC, DMPA-IM and NET-EN
_PILLS_A_PACK = (28, 35)
_MOST_DAYS = 2 * 366  # that one visit's supply is believed to cover
_UNITS = {"cycle", "ciclo", "pack", "packet", "strip", "plaquette", "cartela", "dose", "dosi", "vial"}


def read_quantities(ledger: Ledger, stock: Stock, supply: Ints) -> Floats:
    """By row, the units or doses; NaN where it does not say, and for a device."""
    pool = ledger.pool
    if not (pool.has("quantity") | pool.has(TAKEN_HOME)).any():
        return np.full(pool.size, np.nan)
    units = read_numbers(ledger, {"quantity": reworded(pool.playing("quantity"), _without_unit)})["quantity"]
    form, cover = stock.form[supply], stock.cover[supply]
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


def _without_unit(cell: Cell) -> Cell:
    """The number in "3 cycles" or "2 packs". "3 months" and "30 pills" are not a number of units."""
    number, _, word = cell.partition(" ") if isinstance(cell, str) else ("", "", "")
    return number if number.isdecimal() and folded(word).removesuffix("s") in _UNITS else cell
