"""The ribbon's buttons. Each is declared once here, and the ribbon's XML and VBA come from the declarations."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.call_lists import HOW_MANY, list_to_call
from xl_usefx.hosts.products import PRODUCTS, Made, Product
from xl_usefx.messages import Message, joined, sentences
from xl_usefx.reading.grid.cells import Grid
from xl_usefx.reading.plan.names import Given
from xl_usefx.study.calls.after import after_calls
from xl_usefx.study.sources import examine_books
from xl_usefx.study.study import Study


@dataclass(frozen=True)
class Press:
    """What the user gave a button."""

    choice: str
    grids: Sequence[Grid] = ()
    given: Given = field(default_factory=dict)
    answers: Sequence[str] = ()  # one for each question after the settings; it may be empty
    file_named: Callable[[str], Path] = Path

    def examined(self) -> Study:
        """Not strict unless asked, as in `usefx report`: a report lists its data's problems."""
        return examine_books([self.grids], {"strict": "no", **self.given}, use_chosen_method=True)


@dataclass(frozen=True)
class Question:
    text: str  # Excel's box takes at most 255 letters
    offers: Beside | None = None  # the file whose name the box starts with, if there is one


@dataclass(frozen=True)
class Button:
    label: str
    tip: str
    image: str  # one of Office's own: an imageMso
    run: Callable[[Press], Made]
    writes: Beside | None = None  # None for a button that takes no data
    asks: tuple[Question, ...] = ()
    choices: Callable[[], Mapping[str, str]] = field(default=dict)  # makes it a menu: each item, with its tip

    @property
    def questions(self) -> tuple[Question, ...]:
        return (_SETTINGS, *self.asks) if self.writes else ()


_SETTINGS = Question(
    Message(
        "button-settings",
        "If you have no settings, just press OK. Or type the name of a settings file, or a "
        "setting such as cutoff=2024-06-30. If you type both, put ; between them.",
    ),
    Beside.SETTINGS,
)
_CALLS = Question(
    Message(
        "button-report-calls",
        "If you have a call list with answers, type its file name here. The answers correct the "
        "rates. Then press OK.",
    ),
    Beside.CALLS,
)


# Workbooks are imported late, so that Excel's first formula does not wait for them.
def _templates() -> Mapping[str, str]:
    from xl_usefx.workbooks.templates.names import TEMPLATES

    return TEMPLATES


def _new_template(press: Press) -> Made:
    from xl_usefx.workbooks.templates.names import template_bytes

    return Made(template_bytes(press.choice))


def _report(press: Press) -> Made:
    from xl_usefx.workbooks.report.book import report_bytes

    by, calls = press.answers
    return Made(report_bytes(_after(calls, press.examined().checked(), press), by or None))


def _product(product: Product, press: Press) -> Made:
    calls = press.answers[0] if product.uses_calls else ""
    return product.make(_after(calls, product.checked(press.examined()), press))


def _after(calls: str, study: Study, press: Press) -> Study:
    """`calls` is the name that was typed for a call list, if any."""
    if not calls:
        return study
    file = press.file_named(calls)
    try:
        return after_calls(study, file)
    except UsefxError as error:
        without = Message(
            "button-without-calls",
            "To make a report without the calls, delete the name of the call list from its box.",
        )
        raise UsefxError(joined("\n\n", [error.message, without])) from None


def _check(press: Press) -> Made:
    from xl_usefx.study.questions import questions_about
    from xl_usefx.workbooks.questions import questions_bytes

    questions = questions_about([press.grids], press.given, whole=True)
    if questions.study is None:
        if not any(grid.height for grid in press.grids):
            raise UsefxError(questions.refusal)
        found = Message("button-check-refused", "The data cannot be read yet.")
    elif problems := questions.study.reading.problems:
        found = Message(
            "button-check-problems",
            "There is {n:,} problem. The sheet {sheet} shows it.",
            "There are {n:,} problems. The sheet {sheet} lists them.",
            n=len(problems),
            sheet=Message("sheet-check", "Check"),
        )
    else:
        found = Message("no-problems", "No problems.")
    next_step = Message(
        "button-check-next",
        "The plan will now open. It shows how your data is read, and the buttons will use it from now on. If you "
        "change its yellow cells, save it and close it.",
    )
    return Made(questions_bytes(questions), sentences(found, next_step))


def _call_list(press: Press) -> Made:
    next_step = Message(
        "button-calls-next",
        "The list is private: keep it in the clinic. Type the answers into it, and save it. Then click a cell of "
        "the register, and press Report.",
    )
    return Made(list_to_call(press.examined().checked(), press.answers[0]), next_step)


BUTTONS = {
    "new_template": Button(
        Message("button-template", "New template"),
        Message("button-template-tip", "Make a new workbook to fill in."),
        "FileNew",
        _new_template,
        choices=_templates,
    ),
    "report": Button(
        Message("button-report", "Report"),
        Message(
            "button-report-tip",
            "Write a report from the selected cells. If one cell is selected, its table or whole sheet is used.",
        ),
        "CreateReport",
        _report,
        Beside.REPORT,
        asks=(
            Question(
                Message(
                    "button-report-by",
                    "To compare groups, type the heading of their column, such as Method. If not, just press OK.",
                )
            ),
            _CALLS,
        ),
    ),
    "check": Button(
        Message("button-check", "Check data"),
        Message(
            "button-check-tip",
            "Show how the selected data is read, list each problem, and keep that plan for next time.",
        ),
        "ErrorChecking",
        _check,
        Beside.SETTINGS,
    ),
    "calls": Button(
        Message("button-calls", "Call list"),
        Message("button-calls-tip", "List the women to telephone: those who are overdue or out of sight."),
        "MailMergeRecipientsEditList",
        _call_list,
        Beside.CALLS,
        asks=(Question(HOW_MANY),),
    ),
    **{
        kind.value: Button(
            each.label,
            each.tip,
            each.image,
            partial(_product, each),
            kind,
            (_CALLS,) if each.uses_calls else (),
        )
        for kind, each in PRODUCTS.items()
    },
}

# The VBA shows the help by itself, with no Python.
HELP_TAG = "help"


def tags() -> dict[str, tuple[Button, str]]:
    """Each thing that can be pressed, with its choice, by the tag that the ribbon's XML gives it."""
    return {
        f"{name}/{choice}" if choice else name: (button, choice)
        for name, button in BUTTONS.items()
        for choice in button.choices() or [""]
    }
