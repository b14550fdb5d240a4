"""Finding the same clinic in two files: as a copy, as an earlier and a later file, or as register and share file."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from xl_usefx.core.arrays import Floats, ratio
from xl_usefx.core.statuses import STILL_USING
from xl_usefx.district.ages import Cuts, band_of
from xl_usefx.district.clinic import Clinic
from xl_usefx.district.folder import clinic_name
from xl_usefx.district.lines import months_of
from xl_usefx.reading.vocabulary.methods import method_of_word

# Between two clinics, each cell of starts or stops adds about 1 to chi-squared, by chance alone. Files that are
# so much closer than that, in so many cells, have the same women: chance gives it once in a hundred million.
_CLOSE, _FEWEST_CELLS = 0.2, 40
_FEWEST_WOMEN = 5  # in files that are exactly alike


class _Profile:
    """What a share file would show of a clinic."""

    def __init__(self, clinic: Clinic, cuts: Cuts) -> None:
        lines = clinic.lines
        typed, which = np.unique(lines.method, return_inverse=True)
        methods = np.array([method_of_word(each) or "" for each in typed.tolist()])[which]
        last_month = months_of(lines.start) // 3 * 3 + 2  # of her quarter
        cells = list(
            zip(methods.tolist(), band_of(lines.age, cuts).tolist(), last_month.tolist(), strict=True)
        )
        stopped = (~np.isin(lines.likely_status, STILL_USING)).tolist()
        self.starts = Counter(cells)
        self.ends = Counter(zip(cells, lines.likely_month.tolist(), stopped, strict=True))
        self.up_to = 12 * clinic.cutoff.year + clinic.cutoff.month - 1 if clinic.cutoff else 0

    def stops_before(self, month: int) -> Counter[object]:
        return Counter({end: n for end, n in self.ends.items() if end[2] and end[0][2] + end[1] + 1 < month})


def sent_twice(clinics: Sequence[Clinic], cuts: Cuts) -> dict[Clinic, Clinic]:
    """For each file that repeats a clinic, the file to count: the later, or else the register."""
    ranked = sorted(clinics, key=_rank)
    profiles = [_Profile(clinic, cuts) for clinic in ranked]
    cells = list({cell for profile in profiles for cell in profile.starts})
    starts = np.array([[profile.starts[cell] for cell in cells] for profile in profiles], float)
    last_months = np.array([cell[2] for cell in cells])
    names = [(clinic.path.parent, clinic_name(clinic.path).casefold()) for clinic in ranked]
    repeats: dict[Clinic, Clinic] = {}
    for place, (clinic, own) in enumerate(zip(ranked, profiles, strict=True)):
        over = last_months < own.up_to
        gaps, filled = _distance(starts[:place, over], starts[place, over])
        for other, (kept, its) in enumerate(zip(ranked[:place], profiles, strict=False)):
            named_alike = names[other] == names[place] and (kept.study is None or clinic.study is None)
            if kept not in repeats and (
                named_alike or (gaps[other] <= _CLOSE * filled[other] and _alike(own, its, filled[other]))
            ):
                repeats[clinic] = kept
                break
    return repeats


def _rank(clinic: Clinic) -> tuple[int, bool, int, int]:
    months = 12 * clinic.cutoff.year + clinic.cutoff.month if clinic.cutoff else 0
    return -months, clinic.study is None, -len(clinic.lines), len(clinic.path.name)


def _distance(others: Floats, own: Floats) -> tuple[Floats, Floats]:
    """Chi-squared, and the number of cells that it is from."""
    both = others + own
    return ratio((others - own) ** 2, both).sum(axis=-1), (both > 0).sum(axis=-1)


def _alike(earlier: _Profile, later: _Profile, cells_of_starts: float) -> bool:
    if earlier.ends == later.ends:
        return earlier.ends.total() >= _FEWEST_WOMEN
    one, other = (profile.stops_before(earlier.up_to) for profile in (earlier, later))
    pairs = np.array([(one[key], other[key]) for key in one | other], float).reshape(-1, 2)
    gap, cells = _distance(*pairs.T)
    return bool(cells > 0 and gap <= _CLOSE * cells and cells + cells_of_starts >= _FEWEST_CELLS)
