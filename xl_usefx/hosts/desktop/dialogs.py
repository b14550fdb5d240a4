"""The windows themselves, made of Windows' own controls. The setup file's Python has no Tk."""

import ctypes
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from importlib import import_module
from pathlib import Path
from typing import Any

from xl_usefx.hosts import start_menu
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.desktop.asking import Answer, Question, with_suggestion
from xl_usefx.hosts.desktop.reporting import Result
from xl_usefx.hosts.products import PRODUCTS
from xl_usefx.messages import Message, joined, worded

gui: Any = import_module("win32gui")
con: Any = import_module("win32con")

NOTES, SUGGESTIONS, SETTINGS, GROUPS, WORKBOOK, TYPED = range(101, 107)  # the controls' ids
_OTHERS = dict(enumerate((Beside.CALLS, *PRODUCTS), 110))  # by the id of its button

_BUTTON, _EDIT, _LABEL, _LIST, _, _DROP_DOWN = range(0x80, 0x86)
_LEFT, _WIDTH = 10, 440  # in dialog units, which grow with the user's font
_FILE_FLAGS = con.OFN_EXPLORER | con.OFN_HIDEREADONLY | con.OFN_NOCHANGEDIR

_CANCEL = Message("desktop-cancel", "Cancel")


class Dialogs:
    def choose_files(self) -> list[Path]:
        registers, others = (
            worded(Message("desktop-registers", "Registers")),
            worded(Message("desktop-all-files", "All files")),
        )
        first, *names = _file_dialog(
            gui.GetOpenFileNameW,
            Title=worded(Message("desktop-choose", "Choose the register for the report")),
            Filter=f"{registers}\0*.xlsx;*.xlsm;*.xlsb;*.xls;*.ods;*.csv;*.tsv;*.txt\0{others}\0*.*\0",
            Flags=_FILE_FLAGS | con.OFN_FILEMUSTEXIST | con.OFN_ALLOWMULTISELECT,
        ).split("\0")
        # Several files come as their folder and then their names.
        return [Path(first, name) for name in names or [""] if first]

    def choose_output(self, suggestion: Path) -> Path | None:
        chosen = _file_dialog(
            gui.GetSaveFileNameW,
            Title=worded(Message("desktop-save", "Choose where to save the workbook")),
            File=suggestion.name,
            Filter="*.xlsx\0*.xlsx\0",
            DefExt="xlsx",
            Flags=_FILE_FLAGS | con.OFN_PATHMUSTEXIST,
        )
        return Path(chosen if chosen.lower().endswith(".xlsx") else f"{chosen}.xlsx") if chosen else None

    def ask_text(self, text: str, hidden: bool = False) -> str | None:
        answers = []

        def command(window: int, _message: int, control: int, _source: int) -> None:
            if control == con.IDOK:
                answers.append(_text(window, TYPED))
            if control in (con.IDOK, con.IDCANCEL):
                gui.EndDialog(window, 0)

        box = con.WS_BORDER | con.WS_TABSTOP | con.ES_AUTOHSCROLL | (con.ES_PASSWORD if hidden else 0)
        okay = Message("desktop-ok", "OK")
        controls = [
            _control(_LABEL, text, (_LEFT, 8, 240, 38), con.SS_NOPREFIX),
            _control(_EDIT, "", (_LEFT, 48, 240, 13), box, TYPED),
            _control(_BUTTON, okay, (124, 68, 60, 15), con.WS_TABSTOP | con.BS_DEFPUSHBUTTON, con.IDOK),
            _control(_BUTTON, _CANCEL, (190, 68, 60, 15), con.WS_TABSTOP, con.IDCANCEL),
        ]
        _show(
            260, 91, con.WS_SYSMENU, controls, {con.WM_INITDIALOG: lambda *_: True, con.WM_COMMAND: command}
        )
        return answers[0] if answers else None

    def tell(self, text: str) -> None:
        gui.MessageBox(
            0, worded(text), worded(start_menu.REPORT), con.MB_ICONINFORMATION | con.MB_SETFOREGROUND
        )

    def open(self, file: Path) -> None:
        vars(os)["startfile"](file)

    def wait_for(self, text: str, work: Callable[[], Result]) -> Result:
        """The work is done in another thread, in the same language, so that the window still responds."""
        with ThreadPoolExecutor(1) as background:
            result = background.submit(copy_context().run, work)

            def opened(window: int, *_: int) -> None:
                result.add_done_callback(lambda _: gui.PostMessage(window, con.WM_APP, 0, 0))

            label = _control(_LABEL, text, (_LEFT, 16, 240, 20), con.SS_CENTER)
            _show(
                260,
                42,
                0,
                [label],
                {con.WM_INITDIALOG: opened, con.WM_APP: lambda window, *_: gui.EndDialog(window, 0)},
            )
            return result.result()

    def ask(self, question: Question, earlier: Answer) -> Answer | None:
        answers = []

        def opened(window: int, *_: int) -> bool:
            notes = worded(joined("\n\n", question.paragraphs)).replace("\n", "\r\n")
            gui.SetDlgItemText(window, NOTES, notes)
            gui.SetDlgItemText(window, SETTINGS, earlier.settings)
            for suggestion in question.suggestions:
                gui.SendMessage(gui.GetDlgItem(window, SUGGESTIONS), con.LB_ADDSTRING, 0, suggestion)
            if question.columns:
                gui.SetDlgItemText(window, GROUPS, earlier.by)
                for column in ("", *question.columns):
                    gui.SendMessage(gui.GetDlgItem(window, GROUPS), con.CB_ADDSTRING, 0, column)
            return True

        def command(window: int, _message: int, given: int, source: int) -> None:
            event, control = divmod(given, 0x10000)
            if (control, event) == (SUGGESTIONS, con.LBN_SELCHANGE):
                chosen = question.suggestions[gui.SendMessage(source, con.LB_GETCURSEL, 0, 0)]
                gui.SetDlgItemText(window, SETTINGS, with_suggestion(_text(window, SETTINGS), chosen))
            if control in (con.IDOK, WORKBOOK, *_OTHERS):
                by = _text(window, GROUPS) if question.columns else earlier.by
                settings = _text(window, SETTINGS).strip()
                answers.append(Answer(settings, by, control == WORKBOOK, _OTHERS.get(control, Beside.REPORT)))
            if control in (con.IDOK, WORKBOOK, *_OTHERS, con.IDCANCEL):
                gui.EndDialog(window, 0)

        controls, height = _question_controls(question)
        _show(
            _WIDTH + 2 * _LEFT,
            height,
            con.WS_SYSMENU,
            controls,
            {con.WM_INITDIALOG: opened, con.WM_COMMAND: command},
        )
        return answers[0] if answers else None


def _question_controls(question: Question) -> tuple[list[list[object]], int]:
    """Each label with its box below it, then the buttons; and the height of it all."""
    box = con.WS_BORDER | con.WS_TABSTOP
    rows = [
        (question.heading, _EDIT, NOTES, 110, box | con.WS_VSCROLL | con.ES_MULTILINE | con.ES_READONLY),
        (
            Message("desktop-suggested", "Suggested answers. Click each one that is right:"),
            _LIST,
            SUGGESTIONS,
            36,
            box | con.WS_VSCROLL | con.LBS_NOTIFY,
        ),
        (
            Message(
                "desktop-settings",
                "Your answers and settings, if you need any. For example: cutoff=2024-06-30",
            ),
            _EDIT,
            SETTINGS,
            13,
            box | con.ES_AUTOHSCROLL,
        ),
        (
            Message("desktop-groups", "To compare groups, choose their column:"),
            _DROP_DOWN,
            GROUPS,
            13,
            con.WS_TABSTOP | con.WS_VSCROLL | con.CBS_DROPDOWN | con.CBS_AUTOHSCROLL,
        ),
    ]
    controls, top = [], 8
    for label, kind, number, height, style in rows:
        if {SUGGESTIONS: question.suggestions, GROUPS: question.columns}.get(number, True):
            opens_to = 100 if kind == _DROP_DOWN else height
            controls.append(_control(_LABEL, label, (_LEFT, top, _WIDTH, 10), con.SS_NOPREFIX))
            controls.append(_control(kind, "", (_LEFT, top + 11, _WIDTH, opens_to), style, number))
            top += height + 18
    # The first control has the focus, so that Enter continues.
    top += 2
    buttons: list[tuple[str, int, int, int, int]] = [
        (Message("desktop-continue", "Continue"), _WIDTH - 116, top, 60, con.IDOK),
        (_CANCEL, _WIDTH - 50, top, 60, con.IDCANCEL),
        (Message("desktop-workbook", "Keep or correct the plan, in a workbook"), _LEFT, top, 210, WORKBOOK),
    ]
    if offered := [(number, other) for number, other in _OTHERS.items() if other in question.offers]:
        others = Message("desktop-others", "Or make one of these:")
        controls.append(_control(_LABEL, others, (_LEFT, top + 22, _WIDTH, 10), con.SS_NOPREFIX))
        top, step = top + 33, (_WIDTH + 4) // len(_OTHERS)
        for place, (number, other) in enumerate(offered):
            label = PRODUCTS[other].label if other in PRODUCTS else Message("button-calls", "Call list")
            buttons.append((label, _LEFT + place * step, top, step - 4, number))
    pressable = [
        _control(
            _BUTTON, label, (*place, 15), con.WS_TABSTOP | con.BS_DEFPUSHBUTTON * (number == con.IDOK), number
        )
        for label, *place, number in buttons
        if number != WORKBOOK or question.has_workbook
    ]
    return [*pressable, *controls], top + 23


def _control(kind: int, text: str, place: tuple[int, ...], style: int, number: int = -1) -> list[object]:
    return [kind, worded(text), number, place, con.WS_CHILD | con.WS_VISIBLE | style]


def _show(
    width: int, height: int, style: int, controls: list[list[object]], handlers: dict[int, Any]
) -> None:
    style |= (
        con.WS_POPUP
        | con.WS_CAPTION
        | con.DS_MODALFRAME
        | con.DS_CENTER
        | con.DS_SETFONT
        | con.DS_SETFOREGROUND
    )
    frame = [worded(start_menu.REPORT), (0, 0, width, height), style, con.WS_EX_APPWINDOW, (9, "Segoe UI")]
    gui.DialogBoxIndirect(0, [frame, *controls], 0, handlers)


def _text(window: int, control: int) -> str:
    """pywin32's own call cuts a text at 512 letters."""
    text = ctypes.create_unicode_buffer(32768)
    vars(ctypes)["windll"].user32.GetDlgItemTextW(ctypes.c_void_p(window), control, text, len(text))
    return text.value


def _file_dialog(show: Any, **options: object) -> str:
    """Empty if the user cancels."""
    try:
        return str(show(MaxFile=32768, **options)[0])
    except gui.error as error:
        if error.winerror:
            raise
        return ""
