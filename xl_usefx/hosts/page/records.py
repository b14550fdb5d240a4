"""The dropped files, read together under the user's answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xl_usefx.clinic.uses import checked_for_clinic
from xl_usefx.district.folder import is_district, plan_beside
from xl_usefx.district.gathering import each_register, examine_district
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.page.files import Dropped, Files
from xl_usefx.hosts.page.request import Request
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.plan.text import given_in, given_in_file, settings_of
from xl_usefx.study.calls.after import with_answers
from xl_usefx.study.calls.answers import answers_in
from xl_usefx.study.questions import Questions, questions_about
from xl_usefx.study.study import Study

_ONE_ONLY = Message("page-one-only", "Only the newest plan and the newest call list are used.")
_NO_REGISTER = Message("page-no-register", "Now add the register that goes with this file.")
_ONE_CLINIC = Message("page-calls-of-one", "A call list can be used only with its own clinic's register.")


@dataclass(frozen=True)
class Records:
    files: list[Dropped]
    given: Given = field(default_factory=dict)
    apart: bool = False
    questions: Questions | None = None  # unless the files are read apart
    examined: Study | None = None  # whatever problems it has
    study: Study | None = None  # if it gives rates; after any calls
    refusal: str = ""  # if it does not

    @property
    def paths(self) -> list[Path]:
        return [file.path for file in self.files if file.role == "data"]

    @property
    def may_be_either(self) -> bool:
        """Whether only the user can tell if the files are several clinics', or parts of one clinic's records."""
        return len(self.paths) > 1 and not is_district(self.paths)

    @property
    def books(self) -> list[Sequence[Grid]]:
        return [file.grids for file in self.files if file.role == "data"]

    def before_calls(self) -> Study:
        if self.examined is None:
            raise UsefxError(self.refusal)
        return self.examined.checked()

    def registers(self) -> tuple[dict[str, Study], list[str]]:
        """For work that needs each woman's own dates: a study for each clinic, and why any file is left out."""
        if self.apart:
            studies, left_out = each_register(self.paths, self.given, None, checked_for_clinic)
            return studies, [each.why for each in left_out]
        if self.examined is None:
            raise UsefxError(self.refusal)
        return {self.paths[0].stem: checked_for_clinic(self.examined)}, []


def records_of(request: Request, files: Files) -> Records:
    records = Records(files.called(request.files))
    apart = is_district(records.paths) or (records.may_be_either and bool(request.apart))
    # Among several clinics, a plan that is named after a register is that register's alone.
    own_plans = {plan_beside(path) for path in records.paths} if apart else set()
    try:
        plans = [file.path for file in records.files if file.role == "plan" and file.path not in own_plans]
        given = _given(request, plans[-1] if plans else None)
        dropped = files.called(request.files, settings_of(given).encoding)
        calls = [file.path for file in dropped if file.role == "calls"]
        dropped = [
            file.unused(_ONE_ONLY) if file.path in plans[:-1] + calls[:-1] else file for file in dropped
        ]
        records = Records(dropped, given, apart)
        if not records.paths:
            return replace(records, refusal=_NO_REGISTER if plans or calls else "")
        if records.may_be_either and request.apart is None:
            return records
        records = _examined(records)
        return _with_calls(records, records.examined.checked()) if records.examined else records
    except UsefxError as error:
        return replace(records, refusal=error.message)


def _given(request: Request, plan: Path | None) -> Given:
    given = given_in_file(plan) if plan else {}
    for name, value in (given_in(request.typed) | given_in(request.answers)).items():
        given.pop(name, None)  # so that it comes last, where it wins
        given[name] = value
    given.pop("language", None)
    return given if request.language == ENGLISH else given | {"language": request.language}


def _examined(records: Records) -> Records:
    if records.apart:
        return replace(records, examined=examine_district(records.paths, records.given))
    questions = questions_about(records.books, records.given)
    examined = questions.study and replace(questions.study, paths=tuple(records.paths))
    return replace(records, questions=questions, examined=examined, refusal=questions.refusal)


def _with_calls(records: Records, study: Study) -> Records:
    """A list that cannot be used, such as last year's, does not stop the results. They say that it is not used."""
    files = list(records.files)
    for place, file in enumerate(files):
        if file.role == "calls" and records.apart:
            files[place] = file.unused(_ONE_CLINIC)
        elif file.role == "calls":
            try:
                called = with_answers(study, answers_in(file.grids, file.path.name))
                study = replace(called, paths=(*study.paths, file.path))
            except UsefxError as error:
                files[place] = file.unused(error.message)
    return replace(records, files=files, study=study)
