"""From a study to the rows of a register, a visit log or follow-up records. What they cannot hold is refused."""

from collections.abc import Sequence
from datetime import date

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, pasted, quoted, sentences
from xl_usefx.reading.follow.kinds.followup.answers import read_answers
from xl_usefx.reading.follow.kinds.visits.names import is_called
from xl_usefx.reading.follow.kinds.visits.supplies import NO_METHOD
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.grid.cells import Cell, CellError, text_of
from xl_usefx.reading.plan.habits import ENDS
from xl_usefx.reading.vocabulary.clauses import clauses_of
from xl_usefx.reading.vocabulary.dates import is_no_date
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.items import ANSWER_LABELS, ITEMS
from xl_usefx.reading.vocabulary.lookup import is_blank, meaning_of, plain
from xl_usefx.reading.vocabulary.methods import method_of_word
from xl_usefx.reading.vocabulary.qualifiers import has_mark
from xl_usefx.reading.vocabulary.reasons import BLANK, NOT_CONTACTED, UNKNOWN, status_of
from xl_usefx.reading.vocabulary.visit_types import ALREADY_USING, visit_type_of
from xl_usefx.study.calls.contacts import CONSENT, NAME, TELEPHONE, Contacts
from xl_usefx.study.rows import RowRead, rows_read
from xl_usefx.study.selection import trait_called
from xl_usefx.study.study import Study
from xl_usefx.workbooks.templates.clinic.register import COLUMNS, NOT_CONTACTED_LABEL, reason_words
from xl_usefx.workbooks.templates.parts import key, labels
from xl_usefx.workbooks.templates.parts.entry_sheet import NOTES, Filling
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.methods import OFFERED

MOST_ROWS, MOST_VISITS = 50_000, 20_000

# A row's cells in the template's own columns, and remarks on any that are not as they were typed.
_Row = tuple[list[Cell], list[str]]


def use_counts(why: Message) -> UsefxError:
    """The refusal of data that only the template of counts can hold."""
    remedy = Message(
        "use-template-of-counts", "Use the template tietze-lewit, which takes the counts of any data."
    )
    return UsefxError(sentences(why, remedy))


def register_of(study: Study) -> Filling:
    typed_rows = _rows_to_fill(study, "register", "clinic")
    episodes = study.episodes
    if episodes.design.weight is not None and (episodes.design.weight != 1).any():
        raise use_counts(
            Message("template-weights", "The data has weights, which the template clinic cannot hold.")
        )
    if any(dates.month_only.any() for dates in episodes.origin.dates.values()):
        raise use_counts(
            Message(
                "template-no-day", "The data has dates with no day, which the template clinic cannot hold."
            )
        )
    if episodes.origin.dates["lmp"].given.any():
        raise use_counts(
            Message(
                "template-last-period",
                "The data has pregnancies dated by the last period, which the template clinic cannot hold.",
            )
        )
    words = reason_words()
    return _filling([_register_row(row, study, words) for row in typed_rows], typed_rows)


def chosen_method(study: Study) -> str:
    """The one filter that the template clinic has."""
    if not study.filter:
        return labels.ALL_METHODS
    first, *others = clauses_of(study.filter, "where", "method=IUD")
    role = trait_called(study.ledger, study.episodes, first.name).role
    if others or (role, first.operator, len(first.alternatives)) != ("method", "=", 1):
        raise use_counts(
            Message(
                "template-one-method",
                "The template clinic can choose one method, but not {where}.",
                where=quoted(study.filter),
            )
        )
    return first.value


def records_of(study: Study) -> Filling:
    """Follow-up records, with each answer as the form prints it."""
    typed_rows = _rows_to_fill(study, "follow-up", "follow-up")
    if study.filter:
        raise use_counts(
            Message("template-no-filter", "The template follow-up holds every record, so it takes no filter.")
        )
    answers = read_answers(Ledger(study.ledger.pool))
    words = {
        number: key.words_for(map(ANSWER_LABELS.__getitem__, item.answers)) for number, item in ITEMS.items()
    }
    rows: list[_Row] = []
    for place, row in enumerate(typed_rows):
        cells, remarks = [], []
        for number, item in ITEMS.items():
            cell = typed = row.parts.get(item.role)
            if item.answers and (answer := str(answers[number][place])) != UNKNOWN:
                cell = words[number][ANSWER_LABELS[answer]] if answer else None
                remarks += (
                    _remark(Message("form-item", "Item {item}", item=number), typed, cell)
                    if item.takes == "reason"
                    else []
                )
            cells.append(cell)
        rows.append((cells, remarks))
    return _filling(rows, typed_rows)


def visits_of(study: Study) -> tuple[Filling, list[str]]:
    """The rows of a visit log; and its methods that the template's own list does not have."""
    typed_rows = _rows_to_fill(study, "visits", "visits", MOST_VISITS)
    if study.filter:
        raise bad_input("visits-no-filter", "The template visits holds every visit, so it takes no filter.")
    pool = study.ledger.pool
    contacts, offered = Contacts(pool, study.episodes), key.words_for(OFFERED)
    methods: dict[Cell, str] = {}
    further: list[str] = []
    for cell in filter(method_of_word, pool.playing("method").values):
        word = " ".join(text_of(cell).split())
        known = next(
            (name for name in (*offered, *further) if is_called(name, word) and is_called(word, name)), ""
        )
        if not known and method_of_word(cell) != NO_METHOD:
            further.append(word)
        methods[cell] = offered.get(known, known or word)
    words = {role: key.words_for(choices) for role, choices in log.CHOICES.items()}
    headings = dict.fromkeys(heading for table in pool.tables for heading in table.header.headings)
    sources = {role: contacts.headings(role)[:1] for role in (NAME, TELEPHONE, CONSENT)}
    sources["age"] = sorted((heading for heading in headings if has_mark(heading, "age")), key=len)[:1]
    rows: list[_Row] = []
    for row in typed_rows:
        cells = {role: row.parts.get(role) for role in log.COLUMNS}
        cells |= {role: row.others.pop(found[0], None) for role, found in sources.items() if found}
        cells["method"] = methods.get(cells["method"], cells["method"])
        status = status_of(cells["reason"], study.settings.reason)
        if status not in (UNKNOWN, NOT_CONTACTED):
            stop = label(status if status in STATUSES else "other")
            cells["reason"] = None if status == BLANK else words["reason"].get(stop)
        if kind := visit_type_of(cells["visit_type"]):
            cells["visit_type"] = words["visit_type"][log.REVISIT if kind in ALREADY_USING else log.NEW]
        if (answer := meaning_of(cells["consent"], "answers")) in ("yes", "no"):
            cells["consent"] = words["consent"][log.YES if answer == "yes" else log.NO]
        rows.append((list(cells.values()), _remark(log.REASON, row.parts.get("reason"), cells["reason"])))
    return _filling(rows, typed_rows), further


def _rows_to_fill(study: Study, kind: str, template: str, most: int = MOST_ROWS) -> list[RowRead]:
    if study.kind != kind:
        raise use_counts(
            Message(
                "template-other-kind",
                "The data is {kind}, which the template {name} cannot hold.",
                kind=study.ledger.pool.kind.label,
                name=template,
            )
        )
    if study.reading.account.read > most:
        raise use_counts(
            Message(
                "template-too-many-rows",
                "The data has {rows:,} rows, and the template {name} holds up to {most:,}.",
                rows=study.reading.account.read,
                name=template,
                most=most,
            )
        )
    return rows_read(study)


def _register_row(row: RowRead, study: Study, words: dict[str, str]) -> _Row:
    cells = {role: row.parts.get(role) for role in COLUMNS}
    own_words = study.settings.reason
    for role in ("start", "last_seen", "stop"):
        ongoing = role == "stop" and status_of(cells[role], own_words) == "user"
        if ongoing or is_blank(cells[role]) or is_no_date(cells[role]):
            cells[role] = None
    status = status_of(cells["reason"], own_words)
    if status == BLANK and cells["stop"] and study.ledger.pool.has_habit(ENDS):
        status = "user"
    if status != UNKNOWN and not isinstance(cells["reason"], CellError):
        special = {BLANK: None, NOT_CONTACTED: NOT_CONTACTED_LABEL}
        english = special.get(status, label(status if status in STATUSES else "other"))
        cells["reason"] = english and words[english]
    remarks = _remark(labels.REASON, row.parts.get("reason"), cells["reason"])
    has_last_seen = "last_seen" in row.parts
    start, cutoff = cells["start"], study.cutoff
    using = status in (BLANK, "user", "at_risk") and cells["stop"] is None
    if using and not has_last_seen and isinstance(start, date) and cutoff and start <= cutoff:
        cells["last_seen"] = cutoff
        remarks.append(
            Message(
                "template-seen-is-cutoff",
                "{last_seen} is the cutoff: the data had no such column.",
                last_seen=labels.LAST_SEEN,
            )
        )
    return list(cells.values()), remarks


def _remark(column: str, typed: Cell, written: Cell) -> list[str]:
    same = is_blank(typed) or plain(text_of(typed)) == plain(text_of(written))
    return (
        []
        if same
        else [
            Message(
                "template-cell-was", "{column} was {value}.", column=column, value=quoted(text_of(typed), 200)
            )
        ]
    )


def _filling(rows: Sequence[_Row], typed_rows: Sequence[RowRead]) -> Filling:
    """Add the notes and the data's other columns. A heading that could pass for one of ours is marked."""
    headings = dict.fromkeys(heading for row in typed_rows for heading in row.others)
    more = [
        heading
        for heading in headings
        if heading not in (NOTES.heading, labels.CHECK)
        and any(row.others.get(heading) is not None for row in typed_rows)
    ]
    filled = []
    for (cells, remarks), row in zip(rows, typed_rows, strict=True):
        notes = sentences(text_of(row.others.get(NOTES.heading)), *remarks)
        filled.append([*cells, notes or None, *map(row.others.get, more)])
    return Filling(
        filled,
        [
            Message("template-column-not-used", "{heading} (not used)", heading=pasted(heading))
            if roles_of(heading)
            else heading
            for heading in more
        ],
    )
