"""A made-up cohort whose continuation is a plain share, and the habits with which clerks write one down.

A habit changes the book in place, and keeps the facts that a careful person needs. They apply in the order of
HABITS: first to the entries, then to their sheets, then to the cells, and last to the page.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby
from random import Random
from typing import Any

Entry = dict[str, Any]
Rows = list[list[Any]]

REGISTER, LOG = "register", "log"
CUTOFF = date(2024, 6, 30)
_FIRST_DAY, _DAYS, _DOSE = date(2021, 1, 4), 720, 91
_HEADINGS = {
    "id": ("Client No.", "No. de expediente", "N° dossier", "Número do processo"),
    "name": ("Name", "Nombre", "Nom", "Nome"),
    "method": ("Method", "Método", "Méthode", "Método"),
    "start": ("Date started", "Fecha de inserción", "Date de pose", "Data de inserção"),
    "visit": ("Visit date", "Fecha de visita", "Date de visite", "Data do atendimento"),
    "stop": ("Date stopped", "Fecha de retiro", "Date de retrait", "Data da remoção"),
    "reason": ("Reason", "Motivo", "Motif", "Motivo"),
    "remarks": ("Remarks", "Observaciones", "Remarques", "Observações"),
    "quantity": ("Quantity", "Cantidad", "Quantité", "Quantidade"),
    "day": ("Day", "Día", "Jour", "Dia"),
    "month": ("Month", "Mes", "Mois", "Mês"),
    "year": ("Year", "Año", "Année", "Ano"),
}
_REASONS = ("Side effects", "Wants pregnancy", "Pregnant")
_NAMES = ["Ama", "Bisi", "Chipo", "Dalia", "Esi", "Fatou", "Grace", "Hawa", "Imani", "Joy", "Kadi", "Lina"]
_FAMILIES = [
    "Banda",
    "Cruz",
    "Diallo",
    "Eze",
    "Gomes",
    "Kamau",
    "Lopez",
    "Mensah",
    "Njeri",
    "Okoro",
    "Phiri",
    "Sow",
]


@dataclass
class Sheet:
    name: str
    entries: list[Entry]  # a key that begins with _ is no column
    hidden: bool = False
    cells: Rows = field(default_factory=list)  # once it is written out


@dataclass
class Book:
    kind: str
    chance: Random
    right: float  # per 100, at 12 months
    keys: list[str]
    sheets: list[Sheet]
    language: int = 0
    workbook: bool = False

    @property
    def dated(self) -> str:
        return "start" if self.kind == REGISTER else "visit"

    @property
    def entries(self) -> list[Entry]:
        return [entry for sheet in self.sheets for entry in sheet.entries]

    def heading(self, key: str) -> str:
        return _HEADINGS[key][self.language] if key in _HEADINGS else key

    def header(self) -> list[str]:
        return list(map(self.heading, self.keys))

    def row(self, entry: Entry) -> list[Any]:
        return [entry["_title"]] if "_title" in entry else [entry.get(key) for key in self.keys]

    def add(self, entries: list[Entry]) -> None:
        """In order of the day on which each was written."""
        self.sheets[0].entries = sorted(self.entries + entries, key=lambda entry: entry["_day"])

    def swap(self, key: str, *others: str) -> None:
        place = self.keys.index(key)
        self.keys[place : place + 1] = others

    def change_dates(self, write: Callable[[date, Entry], Any]) -> None:
        for entry in self.entries:
            entry |= {
                key: write(cell, entry)
                for key, cell in entry.items()
                if isinstance(cell, date) and key[0] != "_"
            }

    def pages(self) -> list[Sheet]:
        """The sheets, written out."""
        for sheet in self.sheets:
            sheet.cells = sheet.cells or [self.header(), *map(self.row, sheet.entries)]
        return self.sheets


def cohort(kind: str, chance: Random) -> Book:
    """All have 18 months or more before the cutoff, and no stop is near the end of month 12."""
    entries, women, lasted = [], chance.randrange(40, 90), 0
    names = chance.sample([f"{one} {other}" for one in _NAMES for other in _FAMILIES], women)
    for number, day in enumerate(sorted(chance.choices(range(_DAYS), k=women))):
        start = _FIRST_DAY + timedelta(day)
        her = {"id": 1001 + number, "name": names[number], "_woman": number, "_start": start}
        if kind == REGISTER:
            month = chance.choice([*range(2, 12), 14, 15, 16, 17]) if chance.random() < 0.5 else 0
            stop = (
                {"stop": start + timedelta(30 * month - 12), "reason": chance.choice(_REASONS)}
                if month
                else {}
            )
            entries.append(
                {**her, "method": chance.choice(["IUD", "Implant"]), "start": start, "_day": start, **stop}
            )
            lasted += not 0 < month < 12
        else:
            doses = chance.choice([1, 2, 3, 5, 6, 20, 20, 20])
            days = [
                start + timedelta(_DOSE * dose + chance.randrange(4) * bool(dose)) for dose in range(doses)
            ]
            entries += [{**her, "method": "Depo", "visit": day, "_day": day} for day in days if day <= CUTOFF]
            lasted += doses > 4
    keys = ["id", "name", "method", *(["start", "stop", "reason"] if kind == REGISTER else ["visit"])]
    book = Book(kind, chance, 100 * lasted / women, keys, [Sheet("Register", [])])
    book.add(entries)
    return book


@dataclass(frozen=True)
class Habit:
    apply: Callable[[Book], None]
    kinds: tuple[str, ...]
    uses: frozenset[str]  # two habits that use the same thing do not go together


HABITS: dict[str, Habit] = {}


def _habit(uses: str = "", kind: str = "") -> Callable[[Callable[[Book], None]], None]:
    def listed(apply: Callable[[Book], None]) -> None:
        HABITS[apply.__name__] = Habit(apply, (kind,) if kind else (REGISTER, LOG), frozenset(uses.split()))

    return listed


def _some(book: Book, share: float, key: str = "id") -> list[Entry]:
    return [entry for entry in book.entries if entry.get(key) and book.chance.random() < share]


def _mistakes(book: Book) -> list[Entry]:
    """Rows about women who never came."""
    return [
        {
            **entry,
            "id": 9001 + n,
            "name": f"Zena {_FAMILIES[n]}",
            "_woman": -1 - n,
            "stop": None,
            "reason": None,
        }
        for n, entry in enumerate(book.chance.sample(book.entries, 5))
    ]


def _last_visits(book: Book) -> list[Entry]:
    return list({entry["_woman"]: entry for entry in book.entries}.values())


@_habit("words")
def another_language(book: Book) -> None:
    book.language = book.chance.randrange(1, 4)


@_habit()
def another_order(book: Book) -> None:
    book.chance.shuffle(book.keys)


@_habit()
def further_columns(book: Book) -> None:
    book.keys += ["Age", "Village"]
    for entry in book.entries:
        entry |= {"Age": 18 + entry["_woman"] * 7 % 25, "Village": ("Hill", "Lake")[entry["_woman"] % 2]}


@_habit("method", LOG)
def spellings_of_a_method(book: Book) -> None:
    for entry in book.entries:
        entry["method"] = book.chance.choice(["Depo", "DMPA", "Injection", "depo-provera"])


@_habit("void", LOG)
def check_ups_with_no_quantity(book: Book) -> None:
    book.keys.append("quantity")
    for entry in book.entries:
        entry["quantity"] = 1
    later = [(entry, entry["_day"] + timedelta(100)) for entry in _last_visits(book)]
    book.add([{**entry, "visit": day, "_day": day, "quantity": 0} for entry, day in later if day <= CUTOFF])


@_habit("void", LOG)
def visits_that_are_only_booked(book: Book) -> None:
    book.keys.append("Status")
    for entry in book.entries:
        entry["Status"] = "Attended"
    later = [(entry, entry["_day"] + timedelta(_DOSE)) for entry in _last_visits(book)]
    book.add(
        [{**entry, "visit": day, "_day": day, "Status": "Scheduled"} for entry, day in later if day <= CUTOFF]
    )


@_habit("void remarks")
def rows_cancelled_in_remarks(book: Book) -> None:
    book.keys.append("remarks")
    book.add([{**entry, "remarks": "Cancelled - entered in error"} for entry in _mistakes(book)])


@_habit("void page marks")
def struck_rows(book: Book) -> None:
    book.add([{**entry, "_struck": True} for entry in _mistakes(book)])
    book.workbook = True


@_habit("stops remarks", REGISTER)
def removals_in_remarks(book: Book) -> None:
    book.keys.append("remarks")
    for entry in _some(book, 0.5, "stop"):
        entry["remarks"] = f"Removed {entry.pop('stop'):%d/%m/%Y}, {entry.pop('reason').lower()}"


@_habit("stops page marks", REGISTER)
def removals_in_notes(book: Book) -> None:
    for entry in _some(book, 0.5, "stop"):
        entry["_note"] = f"Removed {entry.pop('stop'):%d/%m/%Y}, {entry.pop('reason').lower()}"
    book.workbook = True


@_habit("stops", REGISTER)
def date_and_reason_in_one_cell(book: Book) -> None:
    for entry in _some(book, 0.5, "stop"):
        entry["stop"] = f"{entry['stop']:%d/%m/%Y} {entry.pop('reason').lower()}"


@_habit("stops", REGISTER)
def a_tick_for_each_reason(book: Book) -> None:
    book.swap("reason", *_REASONS)
    for entry in _some(book, 1, "reason"):
        entry[entry["reason"]] = "x"


@_habit("stops rows id", REGISTER)
def a_removal_on_its_own_line(book: Book) -> None:
    stopped = _some(book, 1, "stop")
    lines = [{**entry, "start": None, "_day": entry["stop"]} for entry in stopped]
    for entry in stopped:
        entry |= {"stop": None, "reason": None}
    book.add(lines)


@_habit("stops rows id", REGISTER)
def entered_again_with_her_removal(book: Book) -> None:
    stopped = _some(book, 1, "stop")
    lines = [{**entry, "_day": entry["stop"]} for entry in stopped]
    for entry in stopped:
        entry |= {"stop": None, "reason": None}
    book.add(lines)


@_habit("stops", REGISTER)
def a_placeholder_for_no_stop(book: Book) -> None:
    nothing = book.chance.choice([0, "-", "N/A", "1970-01-01", "1900-01-01", "00/00/0000"])
    for entry in book.entries:
        entry["stop"] = entry.get("stop") or nothing


@_habit("method", REGISTER)
def a_tick_for_each_method(book: Book) -> None:
    book.swap("method", "IUD", "Implant")
    for entry in book.entries:
        entry[entry["method"]] = "x"


@_habit("method", LOG)
def the_method_at_her_first_visit_only(book: Book) -> None:
    for entry in book.entries:
        entry["method"] = entry["method"] if entry["_day"] == entry["_start"] else None


@_habit("id")
def numbers_that_begin_again_each_year(book: Book) -> None:
    firsts: dict[int, int] = {}
    for entry in book.entries:
        entry["id"] = 1 + entry["id"] - firsts.setdefault(entry["_start"].year, entry["id"])


@_habit("id")
def line_numbers_for_ids(book: Book) -> None:
    for number, entry in enumerate(book.entries, 1):
        entry["id"] = number


@_habit("id", LOG)
def ids_typed_loosely(book: Book) -> None:
    for entry in book.entries:
        entry["id"] = book.chance.choice(["FP{}"] * 7 + ["fp {}", "FP-{}", "{}"]).format(entry["id"])


@_habit("id", LOG)
def cards_forgotten(book: Book) -> None:
    for entry in _some(book, 0.08):
        entry["id"] = None


@_habit("id rows sheets", LOG)
def her_number_on_her_first_row_only(book: Book) -> None:
    mark = book.chance.choice([None, '"', ",,", "-do-"])
    book.sheets[0].entries.sort(key=lambda entry: entry["_woman"])
    for _, hers in groupby(book.entries, lambda entry: entry["_woman"]):
        for entry in list(hers)[1:]:
            entry |= {"id": mark, "name": mark}


@_habit("rows sheets")
def an_export_added_twice(book: Book) -> None:
    entries = book.entries
    book.sheets[0].entries = entries[: len(entries) * 2 // 3] + list(map(dict, entries[len(entries) // 3 :]))


def _by_year(book: Book) -> None:
    years = groupby(book.entries, lambda entry: entry["_day"].year)
    book.sheets = [Sheet(str(year), list(entries)) for year, entries in years]


@_habit("sheets")
def a_sheet_for_each_year(book: Book) -> None:
    _by_year(book)


@_habit("sheets")
def an_old_year_hidden(book: Book) -> None:
    _by_year(book)
    book.sheets[0].hidden = True


@_habit("sheets")
def a_back_up_sheet(book: Book) -> None:
    book.sheets.append(Sheet("Register (2)", list(map(dict, book.entries[:-5]))))


@_habit("sheets rows stops id", REGISTER)
def users_carried_forward(book: Book) -> None:
    _by_year(book)
    first, second = book.sheets
    users = [entry for entry in first.entries if (entry.get("stop") or CUTOFF) > date(2022, 1, 1)]
    second.entries[:0] = map(dict, users)
    for entry in users:
        entry |= {"stop": None, "reason": None}


@_habit("sheets rows method", REGISTER)
def a_section_for_each_method(book: Book) -> None:
    book.keys.remove("method")
    sections = groupby(sorted(book.entries, key=lambda entry: entry["method"]), lambda entry: entry["method"])
    book.sheets[0].entries = [each for name, hers in sections for each in ({"_title": name.upper()}, *hers)]


@_habit("sheets method", REGISTER)
def a_sheet_for_each_method(book: Book) -> None:
    book.keys.remove("method")
    book.sheets = [
        Sheet(name, [e for e in book.entries if e["method"] == name]) for name in ("IUD", "Implant")
    ]


@_habit("method")
def the_method_as_above(book: Book) -> None:
    mark = book.chance.choice([None, '"', ",,", "-do-"])
    for sheet in book.sheets:
        for _, run in groupby(sheet.entries, lambda entry: (entry["method"], entry["_day"].year)):
            for entry in list(run)[1:]:
                entry["method"] = mark


@_habit("dates")
def dates_typed_as_text(book: Book) -> None:
    form = book.chance.choice(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"])
    book.change_dates(lambda day, _: day.strftime(form))


@_habit("dates")
def dates_counted_from_another_day(book: Book) -> None:
    zero, per_day = book.chance.choice(
        [
            (date(1899, 12, 30), 1),
            (date(1960, 1, 1), 1),
            (date(1970, 1, 1), 86_400_000),
            (date(1582, 10, 14), 86_400),
        ]
    )
    book.change_dates(lambda day, _: (day - zero).days * per_day)


@_habit("dates")
def day_and_month_swapped_by_excel(book: Book) -> None:
    since = book.chance.choice([2021, 2022])

    def written(day: date, entry: Entry) -> date | str:
        if entry["_day"].year < since:
            return day
        return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"

    book.change_dates(written)
    book.workbook = True


@_habit("dates rows", LOG)
def last_year_s_year_in_january(book: Book) -> None:
    for entry in book.entries:
        if entry["_day"] > date(2022, 1, 1) and entry["_day"].month == 1 and entry["_day"].day < 6:
            entry["visit"] = entry["visit"].replace(year=entry["visit"].year - 1)


@_habit("dates", LOG)
def the_date_as_above(book: Book) -> None:
    mark = book.chance.choice([None, '"'])
    for sheet in book.sheets:
        for _, run in groupby(sheet.entries, lambda entry: entry["_day"]):
            for entry in list(run)[1:]:
                entry["visit"] = mark


@_habit("dates")
def a_date_in_three_columns(book: Book) -> None:
    book.swap(book.dated, "day", "month", "year")
    for entry in _some(book, 1, book.dated):
        entry |= {part: getattr(entry[book.dated], part) for part in ("day", "month", "year")}


@_habit("dates sheets rows")
def the_day_alone_under_a_title(book: Book) -> None:
    months = groupby(book.entries, lambda entry: f"{entry['_day']:%B %Y}")
    book.sheets[0].entries = [each for title, entries in months for each in ({"_title": title}, *entries)]
    for entry in _some(book, 1, book.dated):
        entry[book.dated] = entry["_day"].day


@_habit("dates sheets rows")
def no_year_on_a_sheet_for_the_year(book: Book) -> None:
    _by_year(book)
    book.change_dates(lambda day, entry: f"{day:%d-%b}" if day.year == entry["_day"].year else day)


@_habit("page sheets")
def later_sheets_with_no_header(book: Book) -> None:
    _by_year(book)
    for sheet in book.pages()[1:]:
        del sheet.cells[0]


@_habit("page sheets")
def headings_cut_short_on_later_sheets(book: Book) -> None:
    _by_year(book)
    for sheet in book.pages()[1:]:
        sheet.cells[0] = [
            " ".join(word[:4] + "." * (len(word) > 4) for word in each.split()) for each in book.header()
        ]


@_habit("page")
def a_new_order_halfway_down(book: Book) -> None:
    sheet = book.pages()[0]
    book.chance.shuffle(book.keys)
    half = len(sheet.entries) // 2
    sheet.cells[half + 1 :] = [[], book.header(), *map(book.row, sheet.entries[half:])]


@_habit("page rows")
def two_tables_side_by_side(book: Book) -> None:
    for sheet in book.pages():
        header, *rows = sheet.cells
        half = (len(rows) + 1) // 2
        pairs = zip([header, *rows[:half]], [header, *rows[half:], []], strict=False)
        sheet.cells = [[*left, None, *right] for left, right in pairs]


@_habit("page words dates", REGISTER)
def a_header_of_two_rows(book: Book) -> None:
    split = {"start": ("Insertion", "Date"), "stop": ("Removal", "Date"), "reason": ("Removal", "Reason")}
    upper, lower = zip(*(split.get(key, (book.heading(key), None)) for key in book.keys), strict=True)
    for sheet in book.pages():
        sheet.cells[:1] = [list(upper), list(lower)]


@_habit("page")
def the_header_again_on_each_page(book: Book) -> None:
    for sheet in book.pages():
        for row in range(len(sheet.cells) // 25 * 25, 0, -25):
            sheet.cells.insert(row, book.header())


@_habit("marks")
def a_title_and_a_total(book: Book) -> None:
    for sheet in book.pages():
        title = [["Hillside Health Centre"], ["Family planning register"], []]
        sheet.cells = [*title, *sheet.cells, [], ["Total", len(sheet.entries)]]
