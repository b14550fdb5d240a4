"""One clinic's file, as it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from xl_usefx.district.ages import Cuts, ages_of
from xl_usefx.district.lines import Lines, lines_of
from xl_usefx.errors import UsefxError
from xl_usefx.reading.account import Account
from xl_usefx.reading.grid.cells import Column
from xl_usefx.study.likely import uncalled
from xl_usefx.study.selection import trait_called
from xl_usefx.study.study import Study


@dataclass(frozen=True, eq=False)
class Clinic:
    path: Path
    lines: Lines
    kind: str  # of the data, as the setting names it
    cutoff: date | None
    account: Account
    analysis: str
    tells_reasons: bool
    tells_switches: bool
    cuts: Cuts | None  # where its ages are known only by band
    doubts: int  # what the reader's checks found, that could make its figures wrong
    name: str = ""
    study: Study | None = None  # None for a share file
    columns: Mapping[str, Column] = field(default_factory=dict)  # that describe a woman, for each line


def clinic_of(study: Study, cuts: Cuts, path: Path) -> Clinic:
    """Of a study's chosen women, as the records alone have them."""
    everyone = uncalled(study)
    ages = ages_of(everyone, cuts)
    lines, each = lines_of(everyone, ages.years if ages else None)
    columns = {}
    for heading in study.covariate_names():
        try:
            columns[heading] = trait_called(study.ledger, everyone.episodes, heading).cells.take(each)
        except UsefxError:  # some sheets lack it, or it holds errors
            continue
    return Clinic(
        path,
        lines,
        study.kind,
        study.cutoff,
        study.reading.account,
        study.settings.analysis,
        study.episodes.tells_reasons,
        study.episodes.links.switched is not None,
        cuts if ages and ages.in_bands else None,
        len(study.reading.standing),
        study=study,
        columns=columns,
    )
