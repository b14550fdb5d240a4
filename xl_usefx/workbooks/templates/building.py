"""From a template's name, and any data to fill it with, to its bytes."""

from openpyxl.workbook import Workbook

from xl_usefx.core.counts import Counts
from xl_usefx.core.paper_columns import COUNTED
from xl_usefx.errors import UsefxError
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message, bad_input, joined, listed, pasted, quoted, sentences, speaking
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.vocabulary.items import ITEMS
from xl_usefx.study.sources import examine_grid
from xl_usefx.study.study import Study
from xl_usefx.workbooks.stored import stored_bytes
from xl_usefx.workbooks.templates.calculator.calculating import Calculator
from xl_usefx.workbooks.templates.clinic.book import clinic
from xl_usefx.workbooks.templates.filling import chosen_method, records_of, register_of, use_counts, visits_of
from xl_usefx.workbooks.templates.follow_up.book import follow_up
from xl_usefx.workbooks.templates.names import PAGE_SIZES
from xl_usefx.workbooks.templates.paper.book import paper
from xl_usefx.workbooks.templates.parts import key
from xl_usefx.workbooks.templates.parts.entry_sheet import Filling
from xl_usefx.workbooks.templates.parts.fitting import fit_texts
from xl_usefx.workbooks.templates.parts.inputs import protect
from xl_usefx.workbooks.templates.tietze_lewit.book import tietze_lewit
from xl_usefx.workbooks.templates.tietze_lewit.typed_counts import counted_rows
from xl_usefx.workbooks.templates.visits import log
from xl_usefx.workbooks.templates.visits.book import visit_log
from xl_usefx.workbooks.templates.visits.methods import SETTABLE

_USUAL_MONTHS, _PENCIL_MONTHS = 60, 24


def build(name: str, length: int | None, fill: Study | Counts | None, page_size: str) -> bytes:
    if isinstance(fill, Counts) and name != "tietze-lewit":
        raise use_counts(
            Message(
                "template-needs-women",
                "The template {name} has a row for each woman, so counts cannot fill it.",
                name=name,
            )
        )
    study = fill if isinstance(fill, Study) else None
    counts = None if name == "visits" else fill.counts() if isinstance(fill, Study) else fill
    if counts and counts.late.any():
        raise bad_input(
            "template-late-entry",
            "The data has women who enter late, and the paper's tables have no column for them. "
            "Use usefx report, which allows for them.",
        )
    workbook = _workbook(name, length, counts, study)
    key.put_last(workbook)
    fit_texts(workbook)
    protect(workbook)
    for sheet in workbook.worksheets:
        sheet.page_setup.paperSize = PAGE_SIZES[page_size]
    calculator = Calculator(workbook)
    values = calculator.stored()
    if name == "clinic" and counts:
        _check_tally(calculator, counts)
    return stored_bytes(workbook, values)


def _workbook(name: str, length: int | None, counts: Counts | None, study: Study | None) -> Workbook:
    if name == "paper":
        return paper(length or _PENCIL_MONTHS)
    months = length or max(_USUAL_MONTHS, counts.months if counts else 0)
    settings, source = (study.settings, source_of(study, name)) if study else (Settings(), "")
    if name == "tietze-lewit":
        return tietze_lewit(months, counts, settings, source)
    if name == "clinic":
        if study:
            supposed_seen = None if study.ledger.pool.has("last_seen").all() else study.cutoff
            return clinic(months, register_of(study), settings, source, chosen_method(study), supposed_seen)
        return clinic(months, Filling(), settings, source)
    if name == "visits":
        if study:
            with speaking(ENGLISH):  # as the reader will have them from the key
                _check_visits(visits_of(study)[0], study)
        visits, methods = visits_of(study) if study else (Filling(), [])
        return visit_log(visits, methods, settings, source)
    if study:
        with speaking(ENGLISH):  # as the reader will have them from the key
            in_english = records_of(study)
        _check_records(in_english, study)
    records = records_of(study) if study else Filling()
    return follow_up(records, settings, source)


def source_of(study: Study, name: str = "") -> str:
    files = listed((quoted(path.name, 80) for path in study.paths), "and", 3)
    return sentences(
        Message("template-filled-from", "First filled from {files}.", files=files)
        if files
        else Message("template-filled-from-range", "First filled from a range of cells."),
        Message("template-filled-cutoff", "The cutoff was {cutoff}.", cutoff=study.cutoff)
        if study.cutoff
        else "",
        joined("", [study.reading.account.sum, "."]),
        Message(
            "template-filled-where",
            "Of those counted, only these were chosen: {where}.",
            where=pasted(study.filter),
        )
        if study.filter
        else "",
        lost_in_template(study, name),
    )


def lost_in_template(study: Study, name: str) -> str:
    """A template's formulas count every row, or unit of weight, as a separate woman."""
    if name == "visits":  # it gives no rates
        return ""
    if study.episodes.surveyed:
        return Message(
            "template-loses-design",
            "A template cannot hold a survey's design. Its rates are right, but its limits and its marks for few "
            "women are not. Take those from a report.",
        )
    if study.sample is not None:
        return Message(
            "template-loses-women",
            "Some women have several episodes of use. A template counts each as another woman, so take the limits "
            "from a report.",
        )
    return ""


def _check_tally(calculator: Calculator, counts: Counts) -> None:
    """The formulas know fewer ways of typing than the reader does. They must never differ from it quietly."""
    expected = counted_rows(counts)
    columns = [[cell for cell in calculator.named(f"col_{letter}") if cell != ""] for letter in COUNTED]
    tallied = [list(row) for row in zip(*columns, strict=True)]
    if tallied != expected[: len(tallied)] or calculator.named("rows_in_table") != [counts.women]:
        raise _differing("clinic")


def _check_records(records: Filling, study: Study) -> None:
    kept = {name: getattr(study.settings, name) for name in ("cutoff", "analysis", "years")}
    rows = [[item.heading for item in ITEMS.values()], *(row[: len(ITEMS)] for row in records.rows)]
    if counted_rows(examine_grid(grid_of(rows), {}).read_again(**kept).counts()) != counted_rows(
        study.counts()
    ):
        raise _differing("follow-up")


def _check_visits(visits: Filling, study: Study) -> None:
    """The log must give what the data gave, though it has fewer columns and fewer settings."""
    rows = [
        [column.heading for column in log.COLUMNS.values()],
        *(row[: len(log.COLUMNS)] for row in visits.rows),
    ]
    kept: Given = {f"cover.{word}": days for word, days in study.settings.cover.items() if word in SETTABLE}
    if years := study.settings.years:
        kept["years"] = "{}-{}".format(*years)
    again = examine_grid(grid_of(rows), kept | ({"cutoff": study.cutoff} if study.settings.cutoff else {}))
    if not again.reading.account.counted or counted_rows(again.counts()) != counted_rows(study.counts()):
        raise _differing("visits")


def _differing(name: str) -> UsefxError:
    return bad_input(
        "template-would-differ",
        "The template {name} would not count these rows as usefx rates does. "
        "Correct what usefx check lists, and spell each method one way. Or use the template tietze-lewit.",
        name=name,
    )
