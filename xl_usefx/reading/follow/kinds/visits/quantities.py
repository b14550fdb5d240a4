"""How much a woman was given at a visit."""

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.messages import Message
from xl_usefx.reading.follow.columns.number_columns import read_numbers
from xl_usefx.reading.follow.kinds.visits.supplies import Form, Stock
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.vocabulary.lookup import folded, tokens

_MILLIGRAMS = (104, 150, 200)  # in one dose of DMPA-SC, DMPA-IM and NET-EN
_PILLS_A_CYCLE = 28
_MOST_DAYS = 2 * 366  # that one visit's supply is believed to cover
_AT_HOME = {"home", "casa", "domicile", "maison", "domicilio"}
_UNITS = {"cycle", "ciclo", "pack", "packet", "strip", "plaquette", "cartela", "dose", "dosi", "vial"}


def read_quantities(ledger: Ledger, stock: Stock, supply: Ints) -> Floats:
    """By row, the units or doses; NaN where it does not say, and for a device."""
    pool = ledger.pool
    if not pool.has("quantity").any():
        return np.full(pool.size, np.nan)
    typed = pool.playing("quantity")
    bare = Column(typed.codes, [_without_unit(cell) for cell in typed.values])
    units = read_numbers(ledger, {"quantity": bare})["quantity"]
    form, cover = stock.form[supply], stock.cover[supply]
    units[form > Form.DOSES] = np.nan
    doses = form == Form.DOSES
    units[doses & np.isin(units, _MILLIGRAMS)] = 1
    # Doses "taken home" are beside the one that she had at the clinic.
    units += doses & pool.by_table(
        [bool(_AT_HOME & {*tokens(t.heading_of("quantity"))}) for t in pool.tables]
    )
    units[doses & (units < 1)] = 1
    nothing = (form == Form.UNITS) & (units == 0)
    if 2 * nothing.sum() > (form == Form.UNITS).sum():  # a program's way of writing a blank
        ledger.carry_on(
            nothing,
            "quantity",
            Message("quantity-mostly-0", "a quantity of 0, as at most visits"),
            Message("type-cycles-or-doses", "Type the number of cycles or doses."),
            Message("usual-quantity", "The usual quantity is assumed."),
        )
        units[nothing] = np.nan
    many = np.flatnonzero(units * cover > _MOST_DAYS)
    pills = many[(cover[many] == _PILLS_A_CYCLE) & (units[many] % _PILLS_A_CYCLE == 0)]
    units[pills] /= _PILLS_A_CYCLE
    too_many = (units * cover > _MOST_DAYS) & (units > 1) & ~stock.backs_up[supply]
    ledger.carry_on(
        too_many,
        "quantity",
        Message("quantity-too-large", "a quantity that would last over two years"),
        Message("type-cycles-or-doses", "Type the number of cycles or doses."),
        Message("usual-quantity", "The usual quantity is assumed."),
    )
    units[too_many] = np.nan
    return units


def _without_unit(cell: Cell) -> Cell:
    """The number in "3 cycles" or "2 packs". "3 months" and "30 pills" are not a number of units."""
    number, _, word = cell.partition(" ") if isinstance(cell, str) else ("", "", "")
    return number if number.isdecimal() and folded(word).removesuffix("s") in _UNITS else cell
