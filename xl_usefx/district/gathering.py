"""From folders, registers and share files to a district. Each file has its own plan, ids and end date."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import starmap
from pathlib import Path
from typing import TypeVar

from xl_usefx.district.ages import Cuts, cuts_in
from xl_usefx.district.clinic import Clinic, clinic_of
from xl_usefx.district.folder import (
    Paths,
    as_paths,
    files_in,
    is_district,
    is_share_file,
    names_of,
    plan_beside,
)
from xl_usefx.district.joining import FILE, District, Gathered, LeftOut, district_of
from xl_usefx.district.share_file import band_labels, read_share
from xl_usefx.district.twice import sent_twice
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, joined, listed, quoted, sentences, speaking, worded
from xl_usefx.reading.account import Account, Reading
from xl_usefx.reading.follow import topics
from xl_usefx.reading.grid.cells import text_of
from xl_usefx.reading.plan.notes import Caution, Fact
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import Given, given_in, given_in_file, language_in, settings_of
from xl_usefx.reading.vocabulary.clauses import Clause, as_typed, clauses_of
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sources import examine_files, read_books
from xl_usefx.study.study import Study

__all__ = ["each_register", "examine_district", "have_file_column", "is_district", "read_district"]

_Found = TypeVar("_Found")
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
    files = _Files(paths, given)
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


def each_register(
    paths: Paths, given: Given, where: str | None, checked: Callable[[Study], Study]
) -> tuple[dict[str, Study], list[LeftOut]]:
    """For work that needs each woman's own rows: the registers by name, and the files that are left out."""
    files = _Files(paths, given)
    for path in files.shares:
        no_rows = Message(
            "share-has-no-women",
            "{file} holds counts alone. This needs the clinic's own register.",
            file=path.name,
        )
        files.leave_out(path, no_rows)
    found, cuts = files.each_register(checked), cuts_in(files.settings)
    counted = [
        clinic_of(study, cuts, path)
        for path, study in found.items()
        if len(study.chosen) and study.episodes.design.weight is None and not study.episodes.surveyed
    ]
    studies = files.named(files.once_each(found, counted, cuts))
    others = []
    for clause in clauses_of(where or "", "where", "file=North"):
        if folded(clause.name) == folded(FILE):
            studies = _chosen_files(studies, clause)
        else:
            others.append(f"{as_typed(clause.name)}{clause.operator}{clause.text}")
    chosen, refusals = {}, []
    for name, study in studies.items():
        try:
            chosen[name] = study.where("; ".join(others))
        except UsefxError as error:  # such as a method that this clinic does not give
            refusals.append(error)
            files.left_out.append(LeftOut(name, joined(": ", [name, Privacy(study).shown(error.message)])))
    if refusals and not chosen:
        raise refusals[0]
    return chosen, files.left_out


def _chosen_files(studies: dict[str, Study], clause: Clause) -> dict[str, Study]:
    wanted = set(map(folded, clause.alternatives))
    called = {name for name, study in studies.items() if wanted & {folded(name), folded(study.paths[0].name)}}
    chosen = {name: study for name, study in studies.items() if (name in called) == (clause.operator == "=")}
    if not called or not chosen:
        raise UsefxError(
            Message(
                "district-no-such-file",
                "where: no register is chosen by {value}. The files are {names}.",
                value=quoted(clause.value),
                names=listed(studies, "and"),
            )
        )
    return chosen


def have_file_column(paths: Paths, given: Given) -> bool:
    """Whether `file` means a column of the data, as it did before it could mean the file's name."""
    with suppress(UsefxError):
        books = read_books(as_paths(paths)[:1], given)
        rows = (grid.row(row) for grid in books[0] for row in range(min(grid.height, _HEADER_WITHIN)))
        return any(folded(text_of(cell)) == folded(FILE) for row in rows for cell in row)
    return False


class _Files:
    """The files to read, and those that are left out on the way."""

    def __init__(self, paths: Paths, given: Given) -> None:
        self.given, self.settings = given, settings_of({"strict": "no", **given})
        with speaking(self.settings.language):
            files, self.passed_over = files_in(as_paths(paths))
        self.files = list({os.path.realpath(path): path for path in files}.values())
        self.shares = list(filter(is_share_file, self.files))
        self.left_out: list[LeftOut] = []

    def leave_out(self, path: Path, why: str) -> None:
        if self.settings.strict:
            raise UsefxError(why)
        self.left_out.append(LeftOut(path.name, why))

    def each(self, paths: Iterable[Path], read: Callable[[Path], _Found]) -> dict[Path, _Found]:
        found = {}
        for path in paths:
            try:
                found[path] = read(path)
            except UsefxError as error:
                if not path.exists():  # a name that was mistyped
                    raise
                self.leave_out(path, error.message)
        return found

    def each_register(self, use: Callable[[Study], _Found]) -> dict[Path, _Found]:
        def read(path: Path) -> _Found:
            study = None
            try:
                return use(study := examine_files(path, _given_for(path, self.given, self.settings)))
            except UsefxError as error:
                raise (
                    UsefxError(_needs_answer(path, error.message, study)) if path.exists() else error
                ) from None

        return self.each([path for path in self.files if path not in self.shares], read)

    def once_each(
        self, found: dict[Path, _Found], clinics: Sequence[Clinic], cuts: Cuts
    ) -> dict[Path, _Found]:
        twice = sent_twice(clinics, cuts) if clinics else {}
        for clinic, kept in twice.items():
            self.leave_out(clinic.path, _same_clinic(clinic, kept))
        repeats = {clinic.path for clinic in twice}
        return {path: found[path] for path in self.files if path in found and path not in repeats}

    def named(self, found: dict[Path, _Found]) -> dict[str, _Found]:
        if not found:
            nothing = Message("district-no-file-counted", "No file can be counted.")
            raise UsefxError(sentences(nothing, *(each.why for each in self.left_out[:3])))
        return dict(zip(names_of(list(found)), found.values(), strict=True))


def _given_for(path: Path, given: Given, settings: Settings) -> Given:
    """Its own plan, under what was given for all. Every clinic must be counted by one analysis."""
    plan = plan_beside(path)
    for_all = {"analysis": settings.analysis, "language": settings.language, "strict": "no"}
    return {**(given_in_file(plan) if plan else {}), **for_all, **given}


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


def _needs_answer(path: Path, question: str, study: Study | None) -> str:
    """Without a study, only a heading that we know is surely not a name."""
    shown = Privacy(study).shown(question) if study else worded(question, lambda typed: bool(roles_of(typed)))
    needed = Message(
        "district-needs-answer",
        "{file} is not counted, because it needs an answer. Use usefx check on it to see the whole question.",
        file=path.name,
    )
    return sentences(needed, shown)


def _same_clinic(clinic: Clinic, kept: Clinic) -> str:
    return Message(
        "district-same-clinic",
        "{file} is the same clinic as {other}, so only {other} is counted. Keep one file for each clinic.",
        file=clinic.path.name,
        other=str(kept.path) if kept.path.name == clinic.path.name else kept.path.name,
    )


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
