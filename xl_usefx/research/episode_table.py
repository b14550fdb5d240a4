"""The episodes as a table for other software, with a dictionary. `reading/episode_file.py` reads it back."""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256
from itertools import chain, count

import numpy as np

from xl_usefx.core.arrays import Floats, Ints, ratio
from xl_usefx.core.confidence import CONFIDENCE
from xl_usefx.core.design import halves
from xl_usefx.core.statuses import STATUSES, STILL_USING, label
from xl_usefx.messages import Message, bad_input, joined, listed, pasted, quoted, sentences
from xl_usefx.reading.episode_file import DRAWN, FORMAT, PARTS, REASONS, STAMP, STAMP_HEADING, SWITCHED
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import key_of
from xl_usefx.reading.vocabulary.reasons import OWN, OWN_MARK
from xl_usefx.research.describing import as_years, descriptors_of, method_of
from xl_usefx.study.covariates import Covariate
from xl_usefx.study.privacy import FEWEST_WOMEN, Privacy
from xl_usefx.study.sight import sight_of
from xl_usefx.study.study import Study

Value = int | float | str | None
_OUT_OF_SIGHT, _START_YEAR = "out_of_sight", "start_year"
_MEANINGS = {
    "woman": Message(
        "episodes-woman", "A made-up number, the same in each of her episodes. It is not her client number."
    ),
    "method": Message("episodes-method", "The method with which the episode began."),
    "entry": Message(
        "episodes-entry", "The months of use that she completed before observation began. Usually 0."
    ),
    "month": Message(
        "episodes-month", "The month of use in which she stopped, or was last observed. The first is 1."
    ),
    "status": Message(
        "episodes-status",
        "How the episode ended. All are stops, except {going}.",
        going=listed(STILL_USING, "and"),
    ),
    "women": Message(
        "episodes-women",
        "How many women the row stands for. An episode whose dates have no day is in two rows of 0.5.",
    ),
    "weight": Message("episodes-weight", "The sampling weight."),
    "cluster": Message("episodes-cluster", "A made-up number for the survey's cluster."),
    "stratum": Message("episodes-stratum", "A made-up number for the survey's stratum."),
    SWITCHED: Message("episodes-switched", "1 if she stopped and went on to another method; otherwise 0."),
    _OUT_OF_SIGHT: Message(
        "episodes-out-of-sight",
        "1 if she is late or has long not been seen, with no recorded stop; otherwise 0.",
    ),
    _START_YEAR: Message("episodes-start-year", "The year in which the episode began."),
    STAMP_HEADING: Message(
        "episodes-stamp",
        "In the first row: the settings under which xl_usefx reads this file again. Keep it.",
    ),
}


@dataclass(frozen=True)
class EpisodeTable:
    rows: list[list[Value]]  # the headings first
    dictionary: list[list[str]]  # likewise
    notes: tuple[str, ...]


def episode_table(study: Study) -> EpisodeTable:
    """A row for each episode. Women are in a random order, and each one's episodes in the order of time."""
    episodes, privacy = study.episodes.take(study.chosen), Privacy(study)
    if (episodes.status == episodes.ENTERING).any():
        raise bad_input(
            "episodes-of-late-counts",
            "This table of counts does not say when each late entrant left, so it has no episodes. Give the "
            "records that it was counted from.",
        )
    statuses = _status_names(study, privacy)
    method = method_of(study, privacy) or Covariate("", "category", np.full(len(study.chosen), np.nan))
    described = descriptors_of(study, privacy)
    columns = {
        "method": method,
        "entry": _numbers(np.zeros(len(study.chosen)) if episodes.entry is None else episodes.entry),
        "month": _numbers(episodes.month),
        "status": Covariate("", "category", episodes.status.astype(float), statuses),
        **{heading: _numbers(values) for heading, values in _further(study)},
    }
    meanings = dict(_MEANINGS)
    for each in described.kept:
        heading = _free_heading(each.name, columns)
        columns[heading] = each
        meanings[heading] = (
            Message(
                "episodes-year-of", "The year in column {heading} of the data.", heading=quoted(each.name)
            )
            if each.name in described.years
            else Message("episodes-as-in", "Column {heading} of the data.", heading=quoted(each.name))
        )
    cells = _in_rows(study, columns)
    stamp = _stamp(study, statuses)
    cells[STAMP_HEADING] = [stamp, *[None] * (len(cells["woman"]) - 1)]
    values = {heading: _values_of(each) for heading, each in columns.items()}
    values["status"] = joined(
        "; ", (joined(" = ", [name, label(name)]) if name in STATUSES else name for name in statuses)
    )
    dictionary = [
        ["column", "meaning", "values"],
        *([heading, meanings[heading], values.get(heading, "")] for heading in cells),
    ]
    rows: list[list[Value]] = [list(cells), *map(list, zip(*cells.values(), strict=True))]
    return EpisodeTable(rows, dictionary, tuple(_notes(described.left_out, columns)))


def _numbers(values: np.ndarray) -> Covariate:
    return Covariate("", "number", values.astype(float))


def _further(study: Study) -> Iterator[tuple[str, np.ndarray]]:
    """The columns that only some data has."""
    episodes, sample = study.episodes.take(study.chosen), study.sample
    design = episodes.design
    repeats = design.repeats if design.sampling else design.weight
    if repeats is not None:
        yield "women", repeats
    if design.sampling and design.weight is not None:
        yield "weight", design.weight if repeats is None else ratio(design.weight, repeats)
    if sample and design.cluster is not None:
        yield "cluster", _shuffled(sample.cluster, study)
    if sample and design.stratum is not None:
        yield "stratum", sample.stratum + 1
    if episodes.links.switched is not None:
        yield SWITCHED, episodes.links.switched
    if episodes.timeline:
        if (sight := sight_of(study)) and not sight.blind and not study.has_calls:
            yield _OUT_OF_SIGHT, sight.out[~sight.unfollowed]
        yield _START_YEAR, as_years(_numbers(episodes.dates.start.day)).values


def _in_rows(study: Study, columns: dict[str, Covariate]) -> dict[str, list[Value]]:
    episodes, size = study.episodes.take(study.chosen), len(study.chosen)
    halved = episodes.halved
    episode, month, share = halves(episodes.month, np.zeros(size, bool) if halved is None else halved)
    if study.sample is None:  # where plain formulas hold, each half counts on its own
        woman = _shuffled(np.arange(len(episode)), study)
    else:
        woman = _shuffled(np.arange(size) if episodes.woman is None else episodes.woman, study)[episode]
    order = np.lexsort([episodes.dates.start.day[episode] if episodes.timeline else episode, woman])
    cells = {"woman": _cells(_numbers(woman), order)}
    cells |= {heading: _cells(each, episode[order]) for heading, each in columns.items()}
    if halved is not None:
        women = share * (columns["women"].values[episode] if "women" in columns else 1)
        cells |= {"month": _cells(_numbers(month), order), "women": _cells(_numbers(women), order)}
    return cells


def _shuffled(numbers: Ints, study: Study) -> Ints:
    """New numbers from 1. The same data gives the same ones, but they do not show the order of its rows."""
    episodes = study.episodes
    secret = sha256(b"".join(part.tobytes() for part in (episodes.row, episodes.month, episodes.status)))
    distinct, places = np.unique(numbers, return_inverse=True)
    shuffled: Ints = np.random.default_rng(list(secret.digest())).permutation(len(distinct))[places] + 1
    return shuffled


def _cells(covariate: Covariate, rows: Ints) -> list[Value]:
    values: Floats = covariate.values[rows]
    distinct, places = np.unique(values, return_inverse=True)
    cells: list[Value] = [
        None if np.isnan(n) else str(covariate.levels[int(n)]) if covariate.levels else n if n % 1 else int(n)
        for n in distinct.tolist()
    ]
    return [cells[place] for place in places.tolist()]


def _status_names(study: Study, privacy: Privacy) -> tuple[str, ...]:
    return tuple(
        status if status in STATUSES or privacy.may_quote(status.removesuffix(OWN_MARK)) else f"reason_{n}"
        for n, status in enumerate(study.episodes.statuses, 1)
    )


def _free_heading(name: str, columns: dict[str, Covariate]) -> str:
    if "clinic" in roles_of(name) and key_of(name) == "clinic" and PARTS["clinic"] not in columns:
        return PARTS["clinic"]
    taken = set(map(key_of, (*columns, *_MEANINGS, *PARTS.values())))
    return next(
        each for each in chain([name], (f"{name}_{n}" for n in count(2))) if key_of(each) not in taken
    )


def _values_of(covariate: Covariate) -> str:
    known = covariate.values[~np.isnan(covariate.values)]
    if covariate.levels or not known.size:
        return joined("; ", map(str, covariate.levels))
    return Message("episodes-from-to", "{low:g} to {high:g}", low=known.min(), high=known.max())


def _stamp(study: Study, statuses: tuple[str, ...]) -> str:
    settings, episodes, sample = study.settings, study.episodes, study.sample
    parts = [f"{STAMP} {FORMAT}", setting("exposure", settings.exposure)]
    parts += [setting("confidence", settings.confidence)] * (settings.confidence != CONFIDENCE)
    parts += [setting("weights", "sampling")] * episodes.design.sampling
    parts += [setting("reason", OWN, status) for status in statuses if status not in STATUSES]
    parts += [f"{REASONS}=no"] * (not episodes.tells_reasons)
    if sample and sample.design.survey:
        parts.append(f"{DRAWN}={'|'.join(f'{clusters:.0f}' for clusters in sample.design.clusters)}")
    return "; ".join(parts)


def _notes(left_out: tuple[str, ...], columns: dict[str, Covariate]) -> Iterator[str]:
    if left_out:
        yield Message(
            "episodes-left-out",
            "These columns are not written, because they could tell who a woman is, or cannot be read for all "
            "women: {headings}.",
            headings=listed(map(quoted, left_out), "and"),
        )
    rare = [
        h for h, each in columns.items() if any(getattr(n, "code", "") == "withheld" for n in each.levels)
    ]
    if rare:
        yield sentences(
            Message(
                "episodes-rare",
                "In {headings}, words that fewer than {fewest} women share are withheld.",
                headings=listed(map(pasted, rare), "and"),
                fewest=FEWEST_WOMEN,
            )
        )
