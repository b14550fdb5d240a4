"""From folders, registers and share files to a district. Each file has its own plan, ids and end date."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import starmap

from xl_usefx.district.ages import Cuts, cuts_in
from xl_usefx.district.clinic import Clinic, clinic_of
from xl_usefx.district.files import Files
from xl_usefx.district.folder import (
    Paths,
    as_paths,
    is_district,
)
from xl_usefx.district.joining import FILE, District, Gathered, district_of
from xl_usefx.district.registers import each_register
from xl_usefx.district.share_file import band_labels, read_share
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, listed, speaking
from xl_usefx.reading.account import Account, Reading
from xl_usefx.reading.follow import topics
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.notes import Caution, Fact
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import given_in, language_in
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sources import read_books
from xl_usefx.study.study import Study

__all__ = ["each_register", "examine_district", "have_file_column", "is_district", "read_district"]

_HEADER_WITHIN = 20  # rows
# These change how a register is counted, which for a share file the clinic has already done.
_OF_COUNTING = (
    "overdue",
    "reinsertion",
    "episodes",
    "out_of_sight",
    "cover",
    "grace",
    "quantity",
    "reason",
    "method",
)


def read_district(paths: Paths, settings: object = None, **keywords: object) -> Study:
    """Read folders, registers and share files, each on its own. `by("file")` gives the clinics.

    As in `read_files`, any problem stops the work, unless `strict` is "no".
    """
    given = {"strict": "yes"} | given_in(settings) | given_in(keywords)
    with speaking(language_in(given)):
        return examine_district(paths, given).checked()


def examine_district(paths: Paths, given: Given) -> District:
    """A file that cannot be counted is left out and named, unless `given` has strict=yes."""
    files = Files(paths, given)
    with speaking(files.settings.language):
        shares = files.each(files.shares, read_share)
        cuts = _cuts_for(list(shares.values()), files.settings)
        fit = files.each(shares, lambda path: _checked_share(shares[path], cuts, files.settings))
        found = fit | files.each_register(lambda study: clinic_of(study.checked(), cuts, study.paths[0]))
        kept = files.named(files.once_each(found, list(found.values()), cuts))
        clinics = tuple(replace(clinic, name=name) for name, clinic in kept.items())
        settings = _with_bands(files.settings, clinics, cuts)
        gathered = Gathered(clinics, tuple(files.left_out), tuple(files.passed_over), settings)
        return district_of(gathered, _reading(gathered), as_paths(paths))


def have_file_column(paths: Paths, given: Given) -> bool:
    """Whether `file` means a column of the data, as it did before it could mean the file's name."""
    with suppress(UsefxError):
        books = read_books(as_paths(paths)[:1], given)
        rows = (grid.row(row) for grid in books[0] for row in range(min(grid.height, _HEADER_WITHIN)))
        return any(folded(text_of(cell)) == folded(FILE) for row in rows for cell in row)
    return False


def _cuts_for(shares: Sequence[Clinic], settings: Settings) -> Cuts:
    """As the settings say, or else as most share files have them."""
    usual, sent = cuts_in(settings), Counter(share.cuts for share in shares if share.cuts)
    if "age" in settings.bands or not sent:
        return usual
    return max(sent, key=lambda cuts: (sum(n for own, n in sent.items() if {*cuts} <= {*own}), cuts == usual))


def _checked_share(share: Clinic, cuts: Cuts, settings: Settings) -> Clinic:
    if why := _why_unfit(share, cuts, settings):
        raise UsefxError(why)
    return share


def _why_unfit(share: Clinic, cuts: Cuts, settings: Settings) -> str:
    file = share.path.name
    if share.cuts and not {*cuts} <= {*share.cuts}:
        return Message(
            "share-other-bands",
            "{file} has the age bands {own}, and the district uses {bands}. Ask the clinic to make it again with "
            "the setting bands.age={cuts}",
            file=file,
            own=listed(band_labels(share.cuts), "and"),
            bands=listed(band_labels(cuts), "and"),
            cuts=",".join(f"{cut:g}" for cut in cuts),
        )
    if share.analysis != settings.analysis:
        return Message(
            "share-other-analysis",
            "{file} was made with analysis={own}. Ask the clinic to make it again with analysis={wanted}",
            file=file,
            own=share.analysis,
            wanted=settings.analysis,
        )
    if settings.cutoff and share.cutoff and share.cutoff.replace(day=1) > settings.cutoff:
        return Message(
            "share-past-cutoff",
            "{file} runs past the cutoff, and a share file cannot be cut short. Ask the clinic to make it again "
            "with cutoff={day}",
            file=file,
            day=settings.cutoff.isoformat(),
        )
    return ""


def _with_bands(settings: Settings, clinics: Sequence[Clinic], cuts: Cuts) -> Settings:
    """What is known only by band or by quarter must never be shown as one age or one day."""
    bands = dict(settings.bands)
    if any(clinic.cuts for clinic in clinics):
        bands["age"] = cuts
    if any(clinic.study is None and clinic.cutoff for clinic in clinics) and bands.get("start") != "quarter":
        bands["start"] = "year"
    return replace(settings, bands=bands)


def _reading(gathered: Gathered) -> Reading:
    clinics = gathered.clinics
    account = Account(
        sum(clinic.account.counted for clinic in clinics),
        dict(sum((Counter(clinic.account.set_aside) for clinic in clinics), Counter[str]())),
        sum(clinic.account.left_out for clinic in clinics),
    )
    facts: list[tuple[str, str]] = [
        (topics.SOURCE, joined(": ", [clinic.name, clinic.account.sum])) for clinic in clinics
    ]
    facts += [(topics.NOT_READ, path.name) for path in gathered.passed_over]
    if days := [clinic.cutoff for clinic in clinics if clinic.cutoff]:
        own = Message(
            "district-cutoffs", "each file's own; the latest is in {month}", month=max(days).isoformat()[:7]
        )
        facts.append((topics.CUTOFF, own))
    facts.append((topics.ROWS, account.sum))
    return Reading(account, (*_problems(clinics), *map(Caution, _warnings(gathered)), *starmap(Fact, facts)))


def _problems(clinics: Sequence[Clinic]) -> Iterator[Problem]:
    for clinic in clinics:
        if clinic.doubts:
            doubt = Message("district-doubt", "the checks found something that could make its figures wrong")
            remedy = Message("district-check-doubt", "Use usefx check on the clinic's register.")
            yield Problem(clinic.path.name, (), "", (), doubt, remedy, "", standing=True)
        if clinic.study and (
            problems := [each for each in clinic.study.reading.problems if not each.standing]
        ):
            n = sum(len(problem.rows) or 1 for problem in problems)
            fault = Message("district-problems", "there is {n:,} problem", "there are {n:,} problems", n=n)
            remedy = Message("district-check-problems", "To see more, use usefx check on that file.")
            yield Problem(clinic.path.name, (), "", (), fault, remedy, "")


def _warnings(gathered: Gathered) -> Iterator[str]:
    yield from (each.why for each in gathered.left_out)
    given = [name for name in _OF_COUNTING if name in gathered.settings.given]
    if given and any(clinic.study is None for clinic in gathered.clinics):
        yield Message(
            "share-already-counted",
            "A share file is already counted, so these settings do not change it: {names}.",
            names=listed(given, "and"),
        )
    for clinic in gathered.clinics:
        if clinic.study:
            shown = map(Privacy(clinic.study).shown, clinic.study.reading.warnings)
            yield from (joined(": ", [clinic.name, warning]) for warning in shown)
