"""Small scripts and shortcuts by which staff run xl_usefx without knowing where its Python is."""

import os
import re
import shlex
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from xl_usefx.hosts import start_menu
from xl_usefx.installing.computer import Computer
from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import Message, spoken, worded

MARK = "Written by the xl_usefx installer"

# setup.nsi can remove the entries with no Python, because each name starts in this way.
_ENTRY_NAME = re.compile(r'xl_usefx [^\\/:*?"<>|\0-\x1f]{1,60}')

_REMOVE_OR_KEEP = Message(
    "remove-or-keep", "Press a key to remove xl_usefx, or close this window to keep it."
)


def launchers(computer: Computer, python: Path) -> dict[Path, bytes]:
    """Entries for the Start menu and Send to on Windows, in the language being spoken; elsewhere, `usefx`."""
    if computer.system != "windows":
        script = f'#!/bin/sh\n# {MARK}.\nexec {shlex.quote(str(python))} -I -m xl_usefx "$@"\n'
        return {computer.launcher_folder / "usefx": os.fsencode(script)}
    usefx, in_macro = (f'"{_in_script(python, computer, dollar)}" -I -m xl_usefx' for dollar in ("$", "$$"))
    language = "" if spoken() == ENGLISH else f" --language={spoken()}"
    entries = {
        start_menu.DOCTOR: [f"{usefx} doctor{language}", "pause"],
        start_menu.COMMANDS: [f"doskey usefx={in_macro} $*", f"{usefx} --help", "cmd /d /k"],
        # All on one line, since the file is gone when the first command ends.
        start_menu.UNINSTALL: [
            _echo(worded(_REMOVE_OR_KEEP)),
            "pause >nul",
            f"{usefx} uninstall{language} & pause & exit",
        ],
    }
    # Code page 65001 has the lines after it read as UTF-8.
    opening = ["@echo off", f"rem {MARK}.", "chcp 65001 >nul", 'cd /d "%USERPROFILE%"']
    scripts = {
        computer.launcher_folder / f"{_file_name(name)}.cmd": "\r\n".join([*opening, *lines, ""]).encode()
        for name, lines in entries.items()
    }
    report = shortcut(python.with_name("pythonw.exe"), f"-I -m xl_usefx.hosts.desktop{language}")
    return scripts | {
        folder / f"{_file_name(start_menu.REPORT)}.lnk": report
        for folder in (computer.launcher_folder, computer.send_to_folder)
    }


def _file_name(entry: str) -> str:
    """The English name is used if the translation cannot be the name of one of our files."""
    return worded(entry) if _ENTRY_NAME.fullmatch(worded(entry)) else str(entry)


def _echo(text: str) -> str:
    """A line of a script that only shows the text, whatever marks a translation has."""
    return "echo " + re.sub(r'[&|<>^()"]', r"^\g<0>", " ".join(text.split())).replace("%", "%%")


def _in_script(python: Path, computer: Computer, dollar: str) -> str:
    """Without the user's name where that can be, since the name may have letters that a terminal does not have."""
    own, variable = (
        computer.folder.parent,
        "%LOCALAPPDATA%" if dollar == "$" else f"%LOCALAPPDATA:$={dollar}%",
    )
    start, rest = (variable + os.sep, python.relative_to(own)) if python.is_relative_to(own) else ("", python)
    return start + str(rest).replace("%", "%%").replace("$", dollar)


def shortcut(program: Path, arguments: str) -> bytes:
    """A .lnk file, as Windows itself writes it. Unlike a script, it opens no terminal."""
    com, shell = import_module("pythoncom"), import_module("win32comext.shell.shell")
    link = com.CoCreateInstance(shell.CLSID_ShellLink, None, com.CLSCTX_INPROC_SERVER, shell.IID_IShellLink)
    link.SetPath(str(program))
    link.SetArguments(arguments)
    tip = Message("report-entry-tip", "Make a report from a register.")
    link.SetDescription(f"{worded(tip)} {MARK}.")
    with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as folder:
        file = Path(folder, "report.lnk")
        link.QueryInterface(com.IID_IPersistFile).Save(str(file), False)
        return file.read_bytes()


def how_to_run(computer: Computer) -> str:
    if computer.system == "windows":
        return Message(
            "use-start-menu", 'To make a report, open "{report}" in the Start menu.', report=start_menu.REPORT
        )
    on_path = str(computer.launcher_folder) in computer.variables.get("PATH", "").split(os.pathsep)
    return Message(
        "type-doctor", "To check it, type: {usefx} doctor", usefx="usefx" if on_path else "~/.local/bin/usefx"
    )
