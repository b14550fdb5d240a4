"""From files or rows to a study."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike as OsPathLike
from pathlib import Path

from xl_usefx.messages import bad_input, speaking
from xl_usefx.output import PathLike
from xl_usefx.reading.episode_file import stamped_settings
from xl_usefx.reading.follow.tables.encodings import blaming_the_encoding
from xl_usefx.reading.grid.cells import Grid, grid_of
from xl_usefx.reading.grid.ranges import rows_of
from xl_usefx.reading.plan.names import Given, family_of
from xl_usefx.reading.plan.text import given_in, given_in_file, language_in, settings_of
from xl_usefx.reading.reader import read
from xl_usefx.reading.templates import FilledTemplate, open_template
from xl_usefx.study.linking import linked
from xl_usefx.study.study import Study, study_from


def read_files(paths: PathLike | Iterable[PathLike], settings: object = None, **keywords: object) -> Study:
    """Read one file, or pool several. Settings are text as in formulas, a mapping, a plan's Path, or keywords."""
    given = _given(settings, keywords)
    with speaking(language_in(given)):
        return examine_files(paths, given).checked()


def read_rows(rows: object, settings: object = None, **keywords: object) -> Study:
    """Read a list of rows with its header row, or a DataFrame."""
    given = _given(settings, keywords)
    with speaking(language_in(given)):
        return examine_grid(grid_of(data_rows(rows)), given).checked()


def _given(settings: object, keywords: object) -> Given:
    given = given_in_file(settings) if isinstance(settings, Path) else given_in(settings)
    return given | given_in(keywords)


def data_rows(data: object) -> Sequence[Sequence[object]]:
    """The rows of a `data` argument."""
    rows = rows_of(data)
    if len(rows) == 1 and len(rows[0]) == 1:
        raise bad_input(
            "one-cell", "data is not a range, but one cell. Select the whole table, with its header row."
        )
    return rows


def examine_grid(grid: Grid, given: Given) -> Study:
    """Read a range, whatever problems it has."""
    return _study_of([[grid]], given)


def _study_of(books: Sequence[Sequence[Grid]], given: Given, templates: Sequence[Grid] = ()) -> Study:
    given = stamped_settings([grid for grids in books for grid in grids], given)
    settings_of(given)
    found = read(books, given, linked, templates)
    return study_from(found.ledger, found.episodes, found.unread)


def examine_files(
    paths: PathLike | Iterable[PathLike], given: Given, use_chosen_method: bool = False
) -> Study:
    """Read files, whatever problems they have."""
    files = tuple(map(Path, [paths] if isinstance(paths, str | OsPathLike) else paths))
    return replace(examine_books(read_books(files, given), given, use_chosen_method), paths=files)


def read_books(files: Sequence[Path], given: Given) -> list[list[Grid]]:
    """The sheets of each file."""
    from xl_usefx.reading.grid.files.opening import read_grids  # formulas should not wait for this

    encoding = settings_of(given).encoding
    return [
        [replace(grid, file=name) for grid in read_grids(path, encoding)]
        for path, name in zip(files, _names(files), strict=True)
    ]


def examine_books(books: Sequence[Sequence[Grid]], given: Given, use_chosen_method: bool = False) -> Study:
    """Read the sheets of some workbooks. Settings chosen in a template apply unless `given` has them."""
    sheets, templates = entries_of(books, given)
    chosen = [dict(template.settings) if template else {} for template in templates]
    filters = [str(each.pop("where", "")) for each in chosen]
    given = _agreed(chosen, given) | given
    if len(books) == 1 and templates[0]:
        given = templates[0].when_alone | given
    with blaming_the_encoding(sheets):
        study = _study_of(sheets, given, [template.grid for template in templates if template])
    return study.where(filters[0]) if use_chosen_method and len(books) == 1 else study


def entries_of(
    books: Sequence[Sequence[Grid]], given: Given
) -> tuple[list[Sequence[Grid]], list[FilledTemplate | None]]:
    """The sheets of each book. Of one of our templates, only its entries."""
    templates = [None if "sheet" in given else open_template(grids) for grids in books]
    return [[each.grid] if each else grids for each, grids in zip(templates, books, strict=True)], templates


def _names(files: Sequence[Path]) -> list[str]:
    """What to call each file: its name, and its folder too where two have one name."""
    if not files:
        raise bad_input("no-file", "No file was given. Name the file that holds the data.")
    real = [path.resolve() for path in files]
    for path, resolved in zip(files, real, strict=True):
        if real.count(resolved) > 1:
            raise bad_input(
                "file-twice",
                "{file} is given twice, which would count each woman twice. Give it once.",
                file=str(path),
            )
    names = [path.name for path in files]
    return [path.name if names.count(path.name) == 1 else str(path) for path in files]


def _agreed(chosen: Sequence[Given], given: Given) -> Given:
    """The settings chosen in pooled templates. One file's choice must not pass silently to another."""
    agreed: Given = {}
    for name in {name for each in chosen for name in each} - set(given):
        owns = ({name: each[name]} if name in each else {} for each in chosen)
        values = [getattr(settings_of(own), family_of(name)) for own in owns]
        if any(value != values[0] for value in values):
            raise bad_input(
                "templates-differ",
                'The files differ in the "{name}" chosen in them. Give the setting {name}.',
                name=name,
            )
        agreed[name] = next(each[name] for each in chosen if name in each)
    return agreed
