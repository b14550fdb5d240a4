"""The files that the buttons give. Each is made by the function that its command calls, imported only then."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from xl_usefx.district.counting import clinics_heading
from xl_usefx.district.folder import is_share_file
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.call_lists import list_to_call
from xl_usefx.hosts.page.records import Records
from xl_usefx.hosts.page.request import Request
from xl_usefx.hosts.page.results import groups_for
from xl_usefx.hosts.products import PRODUCTS
from xl_usefx.lambdas import request as formulas
from xl_usefx.messages import Message
from xl_usefx.study.likely import MONTH
from xl_usefx.study.questions import questions_about
from xl_usefx.study.sight import sight_of
from xl_usefx.study.study import Study
from xl_usefx.workbooks.templates.names import TEMPLATES, template_bytes

# A workbook, and what to tell the user about it.
Made = tuple[bytes, list[str]]


@dataclass(frozen=True)
class Order:
    records: Records
    request: Request

    @property
    def study(self) -> Study:
        if self.records.study is None:
            raise UsefxError(self.records.refusal)
        return self.records.study

    @property
    def by(self) -> list[str]:
        """As on the screen."""
        return list(filter(None, [groups_for(self.study, self.request.group)[0]]))

    @property
    def at(self) -> list[int] | None:
        return None if self.request.month in (None, MONTH) else [self.request.month or MONTH]


@dataclass(frozen=True)
class Output:
    label: str
    about: str
    is_possible: Callable[[Records], object]
    make: Callable[[Order], Made]


def _report(order: Order) -> Made:
    from xl_usefx.workbooks.report.book import report_bytes

    return report_bytes(order.study, order.by, order.at), []


def _wall(order: Order) -> Made:
    from xl_usefx.workbooks.clinic.wall import wall_bytes

    return wall_bytes(order.study, order.by, order.request.month or MONTH), []


def _district(order: Order) -> Made:
    from xl_usefx.workbooks.district.book import district_report_bytes

    return district_report_bytes(order.records.before_calls(), None, order.request.month or MONTH), []


def _study(order: Order) -> Made:
    from xl_usefx.workbooks.research.book import study_report_bytes

    return study_report_bytes(order.study, order.by, order.at), []


def _due(order: Order) -> Made:
    from xl_usefx.clinic.due import due_list, joined_lists
    from xl_usefx.workbooks.clinic.due import CONFIDENTIAL, workbook_of

    studies, left_out = order.records.registers()
    found = joined_lists({name: due_list(study) for name, study in studies.items()})
    return workbook_of(found), [*left_out, *found.cautions, CONFIDENTIAL]


def _activity(order: Order) -> Made:
    from xl_usefx.clinic.activity import activity_of
    from xl_usefx.workbooks.clinic.activity import workbook_of

    studies, left_out = order.records.registers()
    return workbook_of(activity_of(studies, "month")), left_out


def _calls(order: Order) -> Made:
    then = Message(
        "page-calls-next", "The list is private: keep it in the clinic. Fill it in, then drop it here."
    )
    return list_to_call(order.records.before_calls(), order.request.sample), [then]


def _share(order: Order) -> Made:
    study = order.records.before_calls()
    as_one = Message("page-share-as-one", "The data has several clinics, and this file counts them as one.")
    made = PRODUCTS[Beside.SHARE].make(study)
    return made.content, [as_one if clinics_heading(study) else "", made.note]


def _plan(order: Order) -> Made:
    from xl_usefx.workbooks.questions import questions_bytes

    return questions_bytes(questions_about(order.records.books, order.records.given, whole=True)), []


def _as_on_the_ribbon(product: Beside) -> tuple[str, str]:
    return PRODUCTS[product].label, PRODUCTS[product].tip


def _has_dates(records: Records) -> bool:
    if records.apart:
        return not all(map(is_share_file, records.paths))
    try:
        return bool(records.registers())
    except UsefxError:
        return False


def _has_women_to_call(records: Records) -> object:
    return records.study and not records.apart and (sight := sight_of(records.before_calls())) and sight.women


# Each name is the end of its file's name. Other hosts and the district know those names, so they are not translated.
OUTPUTS = {
    "wall": Output(
        *_as_on_the_ribbon(Beside.WALL),
        lambda records: records.study,
        _wall,
    ),
    "report": Output(
        Message("page-report", "Full report"),
        Message("page-report-about", "Sentences, rates, charts and tables, with no names."),
        lambda records: records.study,
        _report,
    ),
    "study": Output(
        Message("page-study", "Report for a study"),
        Message("page-study-about", "The tables that a research paper needs."),
        lambda records: records.study,
        _study,
    ),
    "district": Output(
        Message("page-district-report", "Report for the district"),
        Message("page-district-about", "The clinics side by side, and which to visit."),
        lambda records: records.study and clinics_heading(records.study),
        _district,
    ),
    "due": Output(
        *_as_on_the_ribbon(Beside.DUE),
        _has_dates,
        _due,
    ),
    "activity": Output(
        *_as_on_the_ribbon(Beside.ACTIVITY),
        _has_dates,
        _activity,
    ),
    "share": Output(
        *_as_on_the_ribbon(Beside.SHARE),
        lambda records: records.study and not records.apart and not records.study.episodes.surveyed,
        _share,
    ),
    "calls": Output(
        Message("page-calls", "Call list"),
        Message("page-calls-about", "List women to telephone. Their answers make the figure surer."),
        _has_women_to_call,
        _calls,
    ),
    "plan": Output(
        Message("page-save-plan", "Save the plan"),
        Message("page-about-plan", "It holds your answers. Drop it in with next month's file."),
        lambda records: records.questions and records.examined,
        _plan,
    ),
}
_BLANK = "template-"
# By name: a label, and what it is for.
BLANK_TEMPLATES = {
    _BLANK + name: (f"{name}.xlsx", about)
    for name, about in (TEMPLATES | {formulas.NAME: formulas.PURPOSE}).items()
}


def offered(records: Records) -> list[str]:
    return [name for name, output in OUTPUTS.items() if output.is_possible(records)]


def file_for(records: Records, request: Request) -> tuple[str, bytes, list[str]]:
    """Its name, its content, and what to tell the user."""
    if request.output in BLANK_TEMPLATES:
        return BLANK_TEMPLATES[request.output][0], _blank(request.output.removeprefix(_BLANK)), []
    whose = "xl_usefx" if records.apart else Path(records.paths[0]).stem
    return f"{whose} {request.output}.xlsx", *OUTPUTS[request.output].make(Order(records, request))


def _blank(name: str) -> bytes:
    if name != formulas.NAME:
        return template_bytes(name)
    from xl_usefx.lambdas.workbook import formulas_bytes

    return formulas_bytes(None, "a4")
