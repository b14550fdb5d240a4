"""How long each method and product covers, and how late a woman may come and still go on."""

from enum import IntEnum
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, Mask
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.reinsertion import is_reinsertion
from xl_usefx.reading.grid.cells import Cell
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.reading.vocabulary.methods import method_of_word, product_of, years_stated
from xl_usefx.reading.vocabulary.qualifiers import qualified
from xl_usefx.reading.vocabulary.visit_types import procedure_of, visit_type_of

NO_METHOD, EMERGENCY = "none", "emergency"
# Condoms are often given as a back-up, so they do not replace a method that is still in use.
BACK_UP = "condom"
# The first two numbers in a `Stock`, both of supplies and of methods.
UNWRITTEN, NOTHING = 0, 1
FOR_EVER = 10**7  # days


class Form(IntEnum):
    UNITS = 0  # what she has left over is used first
    DOSES = 1  # a dose covers from the day it is given, and she may take more home
    ONCE = 2  # counted from her first visit, however often she comes
    DEVICE = 3  # in place until it is removed, whether or not she comes
    HABIT = 4  # needs nothing from the clinic, so nothing is known after her last visit


class Supply(NamedTuple):
    form: Form
    cover: float = inf  # days for one unit; of a device, its rated life
    grace: float = 0  # days
    quantity: float = 1  # units, where a visit does not say
    method: str = ""
    product: str = ""

    @property
    def assumed(self) -> str:
        name, cover, grace = self.product or self.method, self.cover, self.grace
        if self.form == Form.HABIT:
            return Message(
                "cover-habit",
                "{name}: in use until a visit shows a stop, and observed to the last visit",
                name=name,
            )
        if cover == inf:
            return Message("cover-for-ever", "{name}: in use until a visit shows a stop", name=name)
        if self.form == Form.DEVICE:
            return Message(
                "cover-device",
                "{name}: in use until a visit shows a stop, or to the end of its life of {cover:g} days",
                name=name,
                cover=cover,
            )
        if self.form == Form.ONCE:
            return Message(
                "cover-once",
                "{name}: {cover:g} days from her first visit, and she may be {grace:g} days late",
                name=name,
                cover=cover,
                grace=grace,
            )
        if self.form == Form.DOSES and self.quantity == 1:
            return Message(
                "cover-dose",
                "{name}: {cover:g} days a dose, and she may be {grace:g} days late",
                name=name,
                cover=cover,
                grace=grace,
            )
        return Message(
            "cover-unit",
            "{name}: {cover:g} days a unit ({units:g} units if no quantity is given), and she may be "
            "{grace:g} days late",
            name=name,
            cover=cover,
            units=self.quantity,
            grace=grace,
        )


_SUPPLIES = {
    # Family Planning: A Global Handbook for Providers
    "dmpa": Supply(Form.DOSES, 91, 28),
    "net_en": Supply(Form.DOSES, 56, 14),
    "monthly_injectable": Supply(Form.DOSES, 28, 7),
    # The rest are our own assumptions.
    **dict.fromkeys(("pill", "ring", "patch"), Supply(Form.UNITS, 28, 14, 3)),
    **dict.fromkeys(("condom", "spermicide"), Supply(Form.UNITS, 3, 28, 30)),
    "lam": Supply(Form.ONCE, 183, 28),
    **dict.fromkeys(("iud", "implant", "sterilization", "male_sterilization"), Supply(Form.DEVICE)),
    **dict.fromkeys(("fertility_awareness", "withdrawal", "diaphragm", "other_method"), Supply(Form.HABIT)),
}
# The Handbook gives packs of 35; WHO's Technical Report 994 the progesterone ring; its label, Annovera.
_PRODUCTS = {
    "microlut": Supply(Form.UNITS, 35, 14, 3),
    "progering": Supply(Form.UNITS, 91, 14),
    "annovera": Supply(Form.UNITS, 364, 14),
}
_RATED_YEARS = {
    **dict.fromkeys(("implanon", "levoplant", "skyla"), 3),
    **dict.fromkeys(("implant", "jadelle", "norplant", "multiload", "nova_t", "kyleena"), 5),
    "mirena": 8,
    **dict.fromkeys(("iud", "copper_t"), 10),
}


def method_of(cell: Cell, settings: Settings) -> str | None:
    """The method that a word stands for: one of ours, one that has a `cover` setting, or NO_METHOD."""
    if cell is None:
        return None
    if procedure := procedure_of(cell):
        return procedure[1]
    # As in "Implant removal".
    if isinstance(cell, str) and visit_type_of(cell) and (named := qualified(cell).method):
        return method_of_word(named)
    return method_of_word(cell) or (key_of(cell) if key_of(cell) in settings.cover else None)


def supply_of(cell: Cell, settings: Settings) -> Supply | None:
    """None where the word names no method that a woman goes on using. A product's setting comes before its method's."""
    method = method_of(cell, settings)
    if method is None or method == NO_METHOD or (method == EMERGENCY and method not in settings.cover):
        return None
    product = product_of(cell) or ""
    usual = _PRODUCTS.get(product) or _SUPPLIES.get(method, Supply(Form.UNITS, inf, 14))
    if years := years_stated(cell) or _RATED_YEARS.get(product or method):
        usual = usual._replace(cover=ceil(365.25 * years))
    cover, grace, quantity = (
        getattr(settings, part).get(product, getattr(settings, part).get(method, getattr(usual, part)))
        for part in ("cover", "grace", "quantity")
    )
    form = Form.HABIT if cover == inf and usual.form != Form.DEVICE else usual.form
    if usual.form == Form.HABIT and cover != inf:
        form = Form.UNITS
    return Supply(form, cover, grace, quantity, method, product)


class Stock:
    """The supplies that a log names. Each array has an entry for every supply."""

    def __init__(self, cells: list[Cell], settings: Settings) -> None:
        nothing = Supply(Form.HABIT, method=NO_METHOD)
        numbers = {Supply(Form.HABIT): UNWRITTEN, nothing: NOTHING}
        meant = {cell: method_of(cell, settings) for cell in cells}
        found = (nothing if meant[cell] == NO_METHOD else supply_of(cell, settings) for cell in cells)
        # These three have an entry for every cell.
        self.of_cell = np.array([numbers.setdefault(each, len(numbers)) if each else 0 for each in found])
        self.is_emergency = np.array([meant[cell] == EMERGENCY for cell in cells])
        self.is_unknown = np.array([not (meant[cell] or is_blank(cell)) for cell in cells])
        self.supplies = list(numbers)
        forms, covers, graces, quantities, methods, products = zip(*self.supplies, strict=True)
        self.method: Ints = np.array(list(map(methods.index, methods)), np.int64)
        self.form: Ints = np.array(forms, np.int64)
        self.grace: Ints = np.array(graces, np.int64)
        self.cover: Floats = np.minimum(covers, FOR_EVER)
        self.quantity: Floats = np.array(quantities, float)
        self.named: Mask = np.array(products) != ""
        self.backs_up: Mask = np.array(methods) == BACK_UP
        self.is_device: Mask = self.form == Form.DEVICE
        self.runs_out: Mask = self.form <= Form.ONCE

    def reinsertions(self, supply: Ints, woman: Ints, status: Ints, start: Ints, end: Ints) -> Mask:
        """Of uses by woman and in order: those of a device that was put in soon after one like it came out."""
        again = self.is_device[supply]
        again[:1] = False
        again[1:] &= (np.diff(woman) == 0) & (np.diff(self.method[supply]) == 0)
        again[1:] &= is_reinsertion(status[:-1], start[1:] - end[:-1])
        return again
