"""The methods that the log offers, with the cover and the protection that the commands give each."""

from collections.abc import Iterable

from openpyxl.workbook import Workbook

from xl_usefx.clinic.protection import factor_of
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import BACK_UP, FOR_EVER, Form, Supply, supply_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks import writer
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import define, first_of, hidden_sheet, let
from xl_usefx.workbooks.templates.parts.inputs import between, whole_in
from xl_usefx.workbooks.templates.parts.start import StartSheet

# The reader must always understand the English of these names: the key gives it as their meaning.
_NET_EN = Message("template-method-net-en", "NET-EN")
_COPPER_T = Message("visits-method-copper-t", "Copper T")
_HORMONAL_IUD = Message("visits-method-hormonal-iud", "Hormonal IUD")
OFFERED = (
    "DMPA-IM",
    "DMPA-SC",
    _NET_EN,
    Message("template-method-monthly-injectable", "Monthly injectable"),
    Message("visits-method-coc", "Combined pill (COC)"),
    Message("visits-method-pop", "Mini pill (POP)"),
    "Implanon",
    "Jadelle",
    "Levoplant",
    _COPPER_T,
    _HORMONAL_IUD,
    Message("visits-method-male-condom", "Male condom"),
    Message("visits-method-female-condom", "Female condom"),
    Message("template-method-ring", "Ring"),
    Message("template-method-patch", "Patch"),
    Message("visits-method-lam", "LAM"),
    Message("visits-method-awareness", "Fertility awareness"),
    Message("visits-method-sterilization", "Female sterilization"),
    Message("visits-method-vasectomy", "Vasectomy"),
    Message("visits-method-emergency", "Emergency pills"),
)
# In place of a `Form`: emergency pills are taken once, so they neither begin nor end a use.
TAKEN_ONCE = max(Form) + 1
# The covers that differ between countries, by their word in the setting `cover`.
SETTABLE = {
    "dmpa": "DMPA",
    "net_en": _NET_EN,
    "implanon": "Implanon",
    "jadelle": "Jadelle",
    "levoplant": "Levoplant",
    "copper_t": _COPPER_T,
    "mirena": _HORMONAL_IUD,
}
_MOST_DAYS = 10_000
_COVERS = Message("visits-covers", "Days of cover")
COVER_FAULT = (
    "covers_wrong>0",
    Message(
        "visits-cover-wrong",
        "On the sheet {sheet}, under {heading}, each cell must be blank or a whole number of days.",
        sheet=labels.START_SHEET,
        heading=_COVERS,
    ),
)
_COLUMNS = ("name", "family", "product", "form", "cover", "grace", "quantity", "backs_up", "cyp")


def add_cover_settings(workbook: Workbook, start: StartSheet, settings: Settings) -> None:
    start.heading(_COVERS)
    start.paragraph(
        Message(
            "visits-covers-about",
            "You can leave these blank. Type a number only if your national guideline differs.",
        )
    )
    wrong = []
    for word, label in SETTABLE.items():
        usual = supply_of(str(label), Settings())
        assert usual
        advice = Message("visits-cover-usual", "Blank means {days:,.0f} days.", days=usual.cover)
        name, allowed = f"cover_{word}", between(1, _MOST_DAYS, whole=True)
        start.setting(label, name, settings.cover.get(word), allowed, advice, f"cover.{word}")
        wrong.append(f"({whole_in(name, 1, _MOST_DAYS, 1)}<0)")
    let(workbook, "covers_wrong", "+".join(wrong))


def add_methods(workbook: Workbook, methods: Iterable[str]) -> None:
    """Defines `method_name` and its like, whose first cell is for no method."""
    words = key.words_for(methods)
    sheet = hidden_sheet(workbook, "Supplies", [24, *[12] * (len(_COLUMNS) - 1)])
    writer.put_headings(sheet, 1, _COLUMNS)
    families, products = [None, ""], [""]
    for row, (english, word) in enumerate(words.items(), 3):
        supply = supply_of(english, Settings())
        form, supply = (supply.form, supply) if supply else (TAKEN_ONCE, Supply(Form.HABIT))
        families.append(supply.method)
        products.append(supply.product)
        cover = min(supply.cover, FOR_EVER)
        numbers = (families.index(supply.method), products.index(supply.product), int(form), cover)
        rest = (supply.grace, supply.quantity, int(supply.method == BACK_UP), factor_of(english, Settings()))
        for column, part in enumerate((word, *numbers, *rest), 1):
            writer.put(sheet, row, column, part)
        if (settable := supply.product or supply.method) in SETTABLE:
            own = f"IF(covers_wrong,{cover},IF(N(cover_{settable}),cover_{settable},{cover}))"
            cell = writer.put_formula(sheet, row, _COLUMNS.index("cover") + 1, own)
            if supply.method == "implant":
                writer.put_formula(sheet, row, len(_COLUMNS), _by_life(english, settable, cell.coordinate))
    for column, name in enumerate(_COLUMNS, 1):
        letter = writer.put(sheet, 2, column, 0).column_letter
        define(f"method_{name}", sheet, f"{letter}2:{letter}{len(words) + 2}")


def _by_life(implant: str, product: str, days: str) -> str:
    """An implant's couple-years follow its life, which is 3, 4 or 5 years."""
    factors = {years: factor_of(implant, Settings(cover={product: 365.25 * years})) for years in (3, 4, 5)}
    return first_of(
        [(f"{days}<{365.25 * (years + 0.5)}", str(factors[years])) for years in (3, 4)], str(factors[5])
    )
