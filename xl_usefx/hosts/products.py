"""What a clinic can make from its register with one press, on the ribbon and in the desktop window alike.

The work is imported late, so that neither Excel's first formula nor the first window waits for it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from xl_usefx.hosts.beside import Beside
from xl_usefx.messages import Message, sentences

if TYPE_CHECKING:
    from xl_usefx.study.study import Study


@dataclass(frozen=True)
class Made:
    content: bytes  # a workbook, to save and open
    note: str = ""


@dataclass(frozen=True)
class Product:
    label: str
    tip: str
    image: str  # one of Office's own: an imageMso
    make: Callable[["Study"], Made]
    gives_rates: bool = False  # if not, it needs each woman's dates, and serves a log that has no rate yet
    uses_calls: bool = False

    def checked(self, examined: "Study") -> "Study":
        from xl_usefx.clinic.uses import checked_for_clinic

        return examined.checked() if self.gives_rates else checked_for_clinic(examined)


def refuse_to_replace_a_filled_list(path: Path) -> None:
    from xl_usefx.workbooks.calls import refuse_to_replace_answers
    from xl_usefx.workbooks.clinic.due import refuse_to_replace_writing

    refuse_to_replace_answers(path)
    refuse_to_replace_writing(path)


def _due_list(study: "Study") -> Made:
    from xl_usefx.workbooks.clinic.due import CONFIDENTIAL, due_list_bytes

    return Made(due_list_bytes(study), CONFIDENTIAL)


def _summary(study: "Study") -> Made:
    from xl_usefx.workbooks.clinic.activity import activity_bytes

    return Made(activity_bytes(study))


def _wall_page(study: "Study") -> Made:
    from xl_usefx.workbooks.clinic.wall import wall_bytes

    return Made(wall_bytes(study))


def _file_to_send(study: "Study") -> Made:
    from xl_usefx.district.share_file import SMALL_COUNTS
    from xl_usefx.workbooks.district.share import share_bytes

    next_step = Message(
        "button-share-next",
        "Read the file before you send it. The district knows your clinic by the file's name, so put your "
        "clinic's name in it.",
    )
    return Made(share_bytes(study), sentences(next_step, SMALL_COUNTS))


PRODUCTS = {
    Beside.DUE: Product(
        Message("button-due", "Due list"),
        Message("button-due-tip", "List the women who are due in the next two weeks, late or overdue."),
        "DateAndTimeInsert",
        _due_list,
    ),
    Beside.ACTIVITY: Product(
        Message("button-activity", "Monthly summary"),
        Message("button-activity-tip", "Count each month's clients and visits, by method and age."),
        "PivotTableInsert",
        _summary,
    ),
    Beside.WALL: Product(
        Message("button-wall", "Page for the wall"),
        Message(
            "button-wall-tip", "Make one page to print: how many women continue, and why the others stop."
        ),
        "FilePrintPreview",
        _wall_page,
        gives_rates=True,
        uses_calls=True,
    ),
    Beside.SHARE: Product(
        Message("button-share", "File to send"),
        Message("button-share-tip", "Write a file of counts alone, with no names, to send to the district."),
        "FileSendAsAttachment",
        _file_to_send,
        gives_rates=True,
    ),
}
