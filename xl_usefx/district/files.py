"""Reading the clinics' files one by one, so that one that cannot be counted does not stop the others."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from xl_usefx.district.ages import Cuts
from xl_usefx.district.clinic import Clinic
from xl_usefx.district.folder import (
    Paths,
    as_paths,
    files_in,
    is_share_file,
    names_of,
    plan_beside,
)
from xl_usefx.district.joining import LeftOut
from xl_usefx.district.twice import sent_twice
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, sentences, speaking, worded
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.settings import Settings
from xl_usefx.reading.plan.text import given_in_file, settings_of
from xl_usefx.reading.vocabulary.headings import roles_of
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sources import examine_files
from xl_usefx.study.study import Study

_Found = TypeVar("_Found")


class Files:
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
