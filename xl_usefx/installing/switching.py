"""`usefx install`: switching the add-ins and launchers to this Python, all together or not at all."""

import shutil
import time
from contextlib import suppress
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.hosts.calc import addin as calc_addin
from xl_usefx.hosts.calc import names as calc_names
from xl_usefx.hosts.calc.checks import calculation_finding, cell_finding
from xl_usefx.hosts.calc.office import Office
from xl_usefx.hosts.excel import addin as excel_addin
from xl_usefx.hosts.excel import checks as excel_checks
from xl_usefx.hosts.finding import NO_ADDIN_NEEDED, Finding
from xl_usefx.installing import app_list
from xl_usefx.installing.changes import Changes
from xl_usefx.installing.computer import Computer
from xl_usefx.installing.doctor import packages_finding
from xl_usefx.installing.launchers import how_to_run, launchers
from xl_usefx.installing.manifest import Manifest, manifest_file, replaced_manifest
from xl_usefx.installing.removing import environments, is_ours, remove_file
from xl_usefx.installing.unsupported import NOT_FOR_ROOT, why_not_excel
from xl_usefx.messages import Message, bad_input, joined, sentences, spoken
from xl_usefx.version import VERSION

# A younger environment may belong to a second installer that is still at work.
_ABANDONED_AFTER_SECONDS = 24 * 3600


def install(computer: Computer, python: Path) -> list[str]:
    """Install for this user, in the language being spoken, in place of any earlier installation.

    Returns lines to show.
    """
    earlier = replaced_manifest(computer)
    computer.refuse_while_open()
    _try_python(python)
    scripts = launchers(computer, python)
    others = [file for file in scripts if not is_ours(file)]
    with Changes() as changes:
        changes.make_folder(computer.folder)
        for file, script in scripts.items():
            if file not in others:
                changes.write(file, script)
        no_excel = why_not_excel(computer)
        faults = [] if no_excel else _add_to_excel(computer, python, earlier, changes)
        not_in_excel = no_excel or _about_excel(computer, faults)
        not_in_calc = _add_to_calc(computer, python, earlier, changes)
        changes.callback(app_list.write_entry, app_list.read_entry())
        app_list.write_entry(app_list.entry_for(python))
        folders = sorted({*changes.folders_made, *(earlier.folders if earlier else ())})
        installed = Manifest(
            VERSION,
            python,
            tuple(changes.files_written),
            tuple(folders),
            not not_in_calc,
            bool(faults),
            spoken(),
        )
        changes.write(manifest_file(computer), installed.as_bytes())
        changes.keep()
    _clear_away(computer, earlier, installed)
    return [
        Message("installed", "xl_usefx {version} is installed.", version=VERSION),
        *(
            Message("not-ours", "{file} belongs to another program, so it was not changed.", file=file)
            for file in others
        ),
        not_in_excel or Message("ready-in-excel", "The formulas are ready in Excel."),
        not_in_calc or Message("ready-in-calc", "The formulas are ready in LibreOffice Calc."),
        *([NO_ADDIN_NEEDED] if not_in_excel and not_in_calc else []),
        how_to_run(computer),
    ]


def _try_python(python: Path) -> None:
    calculation = calculation_finding(python)
    if not calculation.ok:
        packages = packages_finding(python, VERSION)
        remedy = Message(
            "fresh-copy",
            "Get a fresh copy of xl_usefx, and try again. If you used pip, put it in a virtual environment.",
        )
        raise UsefxError(sentences((calculation if packages.ok else packages).found, remedy))


def _add_to_excel(
    computer: Computer, python: Path, earlier: Manifest | None, changes: Changes
) -> list[Finding]:
    """Add the add-in, and return the faults in our own links."""
    xlam = computer.excel_folder / excel_addin.ADDIN_FILE_NAME
    changes.write(xlam, _excel_addin(python))
    faults = [finding for finding in excel_checks.link_findings(xlam, python) if not finding.ok]
    if faults and earlier and xlam in earlier.files and not earlier.excel_failed:
        raise _earlier_is_kept("Excel", _said(faults))
    return faults


def _about_excel(computer: Computer, faults: list[Finding]) -> str:
    settings = excel_checks.setting_findings(computer.excel_folder / excel_addin.ADDIN_FILE_NAME)
    if said := _said([*(finding for finding in settings if not finding.ok), *faults]):
        return sentences(
            Message("excel-may-not-calculate", "Excel has the add-in, but may not calculate yet."), said
        )
    return ""


def _said(faults: list[Finding]) -> str:
    return sentences(*(joined(": ", [fault.check, sentences(fault.found, fault.remedy)]) for fault in faults))


def _excel_addin(python: Path) -> bytes:
    xlam = excel_addin.build_addin(python)
    for library in excel_addin.built_for(xlam).dlls:
        if not library.is_file():
            raise bad_input(
                "dll-missing",
                "Excel needs {file}, which is missing. Check whether the virus scanner has removed it, "
                "and run the installer again.",
                file=library,
            )
    return xlam


def _add_to_calc(computer: Computer, python: Path, earlier: Manifest | None, changes: Changes) -> str:
    """Add the add-in and try it in a cell. Returns why that cannot be done, or nothing."""
    office = computer.office
    if office is None:
        return Message(
            "no-office", "LibreOffice was not found. If you add it later, run the installer again."
        )
    if not office.takes_addins:
        return NOT_FOR_ROOT
    copy = computer.folder / calc_names.ADDIN_FILE_NAME  # kept, to be put back if a later one fails
    earlier_oxt = copy.read_bytes() if earlier and earlier.in_calc and copy.is_file() else None
    oxt = calc_addin.build_addin(python)
    changes.write(copy, oxt)
    changes.callback(_put_back, office, earlier_oxt)
    try:
        office.add(oxt)
        tried = cell_finding(office)
        if not tried.ok:
            raise UsefxError(sentences(tried.found, tried.remedy))
    except UsefxError as error:
        if earlier_oxt is not None:
            raise _earlier_is_kept("LibreOffice", error.message) from None
        # There is no earlier add-in to keep, so go on: Excel and the commands can still be installed.
        _put_back(office, None)
        return sentences(
            Message("not-in-calc", "The add-in could not be added to LibreOffice."), error.message
        )
    return ""


def _earlier_is_kept(program: str, fault: str) -> UsefxError:
    return bad_input(
        "earlier-kept",
        "The new add-in for {program} does not work, so the earlier one is kept. {fault} To "
        "install it anyway, first uninstall xl_usefx.",
        program=program,
        fault=fault,
    )


def _put_back(office: Office, earlier: bytes | None) -> None:
    with suppress(UsefxError):
        if earlier is None:
            office.remove()
        else:
            office.add(earlier)


def _clear_away(computer: Computer, earlier: Manifest | None, installed: Manifest) -> None:
    """Remove what the new installation no longer uses. What cannot be removed now is left."""
    for file in set(earlier.files if earlier else ()) - set(installed.files):
        with suppress(UsefxError):
            if is_ours(file):
                remove_file(file)
    for environment in environments(computer):
        with suppress(OSError):
            if environment.name in installed.python.parts:
                continue
            abandoned = time.time() - environment.stat().st_mtime > _ABANDONED_AFTER_SECONDS
            if abandoned or (earlier and environment.name in earlier.python.parts):
                shutil.rmtree(environment, ignore_errors=True)
