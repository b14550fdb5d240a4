"""The methods that the log offers, with the cover and the protection that the commands give each."""

from collections.abc import Iterable

from openpyxl.workbook import Workbook

from xl_usefx.clinic.due import GRACE_FOR_APPOINTMENT
from xl_usefx.clinic.protection import factor_of
from xl_usefx.messages import Message
from xl_usefx.reading.follow.kinds.visits.supplies import BACK_UP, FOR_EVER, Form, Supply, supply_of
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.formulas import add_columns, first_of, let, literal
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
# The first two places in `method_name`.
NOT_LISTED, NO_METHOD = 1, 2
_MOST_SUPPLIED = 2 * 366  # days that one visit's supply is believed to cover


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
    """Defines `method_name` and its like. What depends on the method alone is worked out here, once."""
    words = [("", ""), ("", ""), *key.words_for(methods).items()]
    supplies = [supply_of(english, Settings()) if english else None for english, _ in words]
    families, products = ["", *(each.method for each in supplies if each)], [""]
    rows = []
    for (english, word), found in zip(words, supplies, strict=True):
        supply = found or Supply(Form.HABIT, cover=1)
        products.append(supply.product)
        cover = str(min(supply.cover, FOR_EVER))
        cyp = str(factor_of(english, Settings()) if english else 0)
        if (settable := supply.product or supply.method) in SETTABLE:
            cover = f"IF(covers_wrong,{cover},IF(N(cover_{settable}),cover_{settable},{cover}))"
            cyp = _by_life(english, settable, "{cover}") if supply.method == "implant" else cyp
        counted, backs_up = supply.form <= Form.DOSES, supply.method == BACK_UP
        runs_out = supply.form <= Form.ONCE
        rows.append(
            {
                "name": literal(word).replace("{", "{{").replace("}", "}}"),
                # Emergency pills are taken once, so they neither begin nor end a use.
                "used": "{method}" if found else NO_METHOD,
                "replaces": int(bool(found) and not backs_up),
                # Within a day, a stop comes before what replaces it, then a back-up, and last emergency pills.
                "rank": 1 + backs_up if found else 3,
                "family": families.index(supply.method),
                "product": products.index(supply.product),
                "form": int(supply.form),
                "cover": cover,
                "quantity": supply.quantity,
                "counted": int(counted),
                "most": f"{_MOST_SUPPLIED}/{{cover}}" if counted and not backs_up else FOR_EVER,
                # Where no quantity is typed, an appointment that is later than this shows it.
                "shown_after": "{quantity}*{cover}+{grace}" if supply.form == Form.UNITS else FOR_EVER,
                "grace": supply.grace,
                "lapse": supply.grace if runs_out else FOR_EVER,
                "list_grace": supply.grace if runs_out else GRACE_FOR_APPOINTMENT,
                "cyp": cyp,
            }
        )
    columns = {name: [str(row[name]) for row in rows] for name in rows[0]}
    add_columns(workbook, "Supplies", "method", "method", range(1, len(rows) + 1), columns)


def of(method: str, part: str) -> str:
    """A part of the method in the column of that name."""
    return f"INDEX(method_{part},{{{method}}})"


def _by_life(implant: str, product: str, days: str) -> str:
    """An implant's couple-years follow its life, which is 3, 4 or 5 years."""
    factors = {years: factor_of(implant, Settings(cover={product: 365.25 * years})) for years in (3, 4, 5)}
    return first_of(
        [(f"{days}<{365.25 * (years + 0.5)}", str(factors[years])) for years in (3, 4)], str(factors[5])
    )
