"""Settling a header: one column for each part, or a message that says which is missing or in doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, did_you_mean, joined, listed, quoted
from xl_usefx.reading.follow.kinds.kind import Kind
from xl_usefx.reading.follow.tables.header import EVERY_ROW, Slot, shown_headings
from xl_usefx.reading.follow.tables.headings import all_words, columns_called, names_for
from xl_usefx.reading.grid.cells import Cell, column_letter, text_of
from xl_usefx.reading.infer.candidates import Candidate
from xl_usefx.reading.infer.exports import is_bookkeeping
from xl_usefx.reading.plan.advice import column_setting, setting
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import NO_COLUMN
from xl_usefx.reading.plan.plan import decide
from xl_usefx.reading.plan.problems import Option, UnsettledError
from xl_usefx.reading.vocabulary.clauses import as_typed
from xl_usefx.reading.vocabulary.dates import typed_date
from xl_usefx.reading.vocabulary.headings import (
    DATE_ROLES,
    ROLES,
    STRONG,
    WEAK,
    has_word,
    holds_part,
    names_people,
    roles_of,
)
from xl_usefx.reading.vocabulary.lookup import meaning_of
from xl_usefx.reading.vocabulary.reasons import BLANK, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.units import CYCLES, MONTHS, MONTHS_IN, unit_in

_BY_HEADING = Message("why-heading", "Its heading is in our lists.")
_BY_VALUES = Message(
    "why-heading-and-values", "Its heading is not clear alone, but it fits the rest of the table."
)
_BY_HEADINGS = Message("why-headings", "The headings show this.")
_LINKS = {
    "admissions": Message(
        "shape-admissions", "These are the admissions. The other tables are joined to them by client number."
    ),
    "visits": Message("shape-visits", "These are the visits, joined by client number."),
    "removals": Message("shape-removals", "These are the removals, joined by client number."),
}
# Where several columns could play one of these parts the first is taken, as no figure depends on which.
_ANY_WILL_DO = ("clinic", "review", "id", "method", "status", "item_1", "item_2", "item_6")


def settle(candidate: Candidate) -> list[Decision]:
    """The decisions that make a table, or a message that says which column is missing or in doubt."""
    check_stated([candidate])
    if candidate.missing:
        raise UsefxError(missing_message(candidate))
    return settle_part(candidate, candidate.kind, "data")


def settle_part(candidate: Candidate, kind: Kind, link: str) -> list[Decision]:
    """The same for a table of this kind, whatever it lacks."""
    grid, headings, names = candidate.source, candidate.headings, names_for(candidate.headings)
    stated = {role: columns for role, columns in candidate.stated.items() if role in candidate.claims}
    of_slots = {role for slot in candidate.shape.slots for role in slot.columns}
    decisions = [
        decide(grid, "table", link, _LINKS.get(link, _BY_HEADINGS), listed=link not in _LINKS),
        decide(grid, "kind", kind.name, _BY_HEADINGS, listed=True),
        decide(grid, "header", candidate.first_row + 1, _BY_HEADINGS, listed=True),
    ]
    for role, claims in sorted(candidate.claims.items(), key=lambda pair: min(pair[1])):
        if role in stated and role in (*kind.parts, *kind.if_told, "appointment"):
            value = "|".join(names[column] for column in stated[role])
            decisions.append(replace(decide(grid, f"column.{role}", value), basis="stated"))
        elif role not in of_slots and (role in kind.parts or (role == "appointment" and kind.dated)):
            column = _one_column(role, claims, candidate) if role in kind.parts else min(claims)
            sure = roles_of(headings[column]).get(role, WEAK) > WEAK
            key = f"column.{role}"
            if (role, sure, kind.name) == ("start", False, "visits"):
                key = "shape.registered"
            elif role == "month" and unit_in(headings[column]) in set(MONTHS_IN) - {MONTHS, CYCLES}:
                key = "shape.duration"
            decisions.append(decide(grid, key, names[column], _BY_HEADING if sure else _BY_VALUES, sure))
    softwares = Message("why-bookkeeping", "The program that made the file added this column.")
    taken = {column for columns in candidate.claims.values() for column in columns}
    decisions += [
        decide(grid, f"part.{names[index]}", NO_COLUMN, softwares, listed=True)
        for index, heading in enumerate(headings)
        if index not in taken and is_bookkeeping(heading, headings)
    ]
    return [*decisions, *_of_shape(candidate, names)]


def _of_shape(candidate: Candidate, names: Sequence[str]) -> Iterator[Decision]:
    shape = candidate.shape

    def called(columns: Sequence[int]) -> str:
        return "|".join(names[column] for column in columns)

    def written(slot: Slot) -> str:
        said = {role: names[column] for role, column in slot.columns.items()}
        said["when"] = called(slot.shown_by)
        said |= {f"{role} is": text_of(word) for role, word in slot.words.items()}
        begins = "visit_date" in said and "start" in roles_of(candidate.headings[slot.columns["visit_date"]])
        said |= {"once": "yes" * slot.once, "begins": "yes" * begins}
        return "; ".join(f"{name}={as_typed(value)}" for name, value in said.items() if value)

    values = {str(number): written(slot) for number, slot in enumerate(shape.slots, 1)}
    values |= {name: called(columns) for name, columns in shape.named.items()}
    values["ticks"] = "; ".join(f"{as_typed(word)}={as_typed(names[at])}" for word, at in shape.ticks.items())
    values |= {"choice": "yes" * shape.choice, "spread": "yes" * shape.spread}
    values["header_rows"] = "2" * (candidate.first_row < candidate.last_row)
    told = dict(shape.told)
    for name in filter(values.get, values):
        yield decide(candidate.source, f"shape.{name}", values[name], told.get(name, ""), name not in told)
    if "method" in shape.words:
        yield decide(candidate.source, f"method.{EVERY_ROW}", shape.words["method"], told.get("title", ""))


def check_stated(candidates: Sequence[Candidate]) -> None:
    """A column that a setting names must be in one of these tables."""
    headings = [heading for candidate in candidates for heading in candidate.headings]
    for role, stated in (each for candidate in candidates for each in candidate.settings.column.items()):
        found = any(columns_called(stated, each.headings) for each in candidates)
        if not found and stated.casefold() != NO_COLUMN:
            raise bad_input(
                "no-such-heading",
                "column.{role} is {stated}, but no column has that heading.{hint} The headings are {headings}.",
                role=role,
                stated=quoted(stated),
                hint=did_you_mean(stated, headings) if all_words(headings) else "",
                headings=shown_headings(headings),
            )


def _one_column(role: str, claims: dict[int, int], candidate: Candidate) -> int:
    columns, headings = list(claims), candidate.headings
    dated = [column for column in columns if role in DATE_ROLES and candidate.holds_dates(column)]
    if role in DATE_ROLES:  # "Discontinued" may hold yes and no, beside "Date discontinued"
        columns = [at for at in columns if at in dated or not candidate.column(at).codes.any()] or columns
    surest = max(claims[column] for column in columns)
    columns = [column for column in columns if claims[column] == surest]
    columns = [column for column in columns if column in dated] or columns
    any_will_do = role in _ANY_WILL_DO and role not in candidate.kind.needs and surest <= STRONG
    if len(columns) == 1 or (any_will_do and (role != "status" or "reason" in candidate.claims)):
        return columns[0]
    key, letters = f"column.{role}", {column_letter(column): headings[column] for column in columns}
    both = (joined("", [letter, " (", quoted(heading, 30), ")"]) for letter, heading in letters.items())
    question = Message(
        "which-column",
        "Columns {columns} could each be {part}. Say which with the setting {choices}",
        columns=listed(both, "and", 4),
        part=ROLES[role],
        choices=listed(setting(key, letter) for letter in [*letters][:4]),
    )
    options = [Option({key: letter}, holds_part(heading, role)) for letter, heading in letters.items()]
    raise UnsettledError(question, *options[:4])


def missing_message(candidate: Candidate) -> str:
    if not candidate.parts_found:
        return Message(
            "no-header",
            "No header row was found. A register needs the headings start, stop and reason. Include them, or name "
            "your own with settings such as column.start=HEADING",
        )
    role = candidate.missing[0]
    if role == "reason" and not candidate.kind.dated:
        role = "status"
    missing = Message(
        "no-column",
        "Row {row} has no column for {part}. The headings are {headings}. Give a column the heading "
        '"{role}", or use the setting column.{role}=HEADING',
        row=candidate.last_row + 1,
        part=ROLES[role],
        headings=shown_headings(candidate.headings),
        role=role,
    )
    return joined("; ", [missing, _likely_columns(candidate, role), _hint(candidate, role)])


def _hint(candidate: Candidate, role: str) -> str:
    if candidate.kind.name == "dhs":
        return Message("export-dhs-column", "if it is not there, export the survey again with that column")
    if candidate.kind.name == "register" and "month" in candidate.claims:
        advice = setting("kind", "durations")
        return Message(
            "months-of-use-hint", "if the months are months of use, use the setting {advice}", advice=advice
        )
    if role == "method":
        advice = setting("method", "DMPA", EVERY_ROW)
        return Message("if-one-method", "if all are of one method, name it, as in {advice}", advice=advice)
    advice = setting(f"column.{role}", NO_COLUMN)
    without = Message("if-no-such-column", "if there is none, use {advice}", advice=advice)
    return without if role in ("stop", "reason") else ""


def _likely_columns(candidate: Candidate, role: str) -> str:
    """The setting for each column that plays no part, and whose cells look right for this one."""

    def fits(cell: Cell) -> bool:
        if role in DATE_ROLES:
            return bool(typed_date(cell)) and not isinstance(cell, float)
        if role == "method":
            return bool(meaning_of(cell, "methods"))
        return role in ("reason", "status") and status_of(cell, {}) not in (BLANK, UNKNOWN)

    playing = {column for part in candidate.kind.parts for column in candidate.claims.get(part, ())}
    names = []
    for index, heading in enumerate(candidate.headings):
        free = index not in playing and not has_word(heading, "other date word") and not names_people(heading)
        if free and candidate.sample(index) and candidate.mostly(index, fits):
            names.append(names_for(candidate.headings)[index])
    advice = listed(column_setting(role, name) for name in names[:3])
    return Message("perhaps-this-column", "perhaps {advice}", advice=advice) if names else ""
