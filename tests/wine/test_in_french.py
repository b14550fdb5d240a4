"""The setup, the Start menu and the uninstaller in another language."""

import json
from zipfile import ZipFile

from tests.hosts.desktop.test_reporting import ROWS, text_of
from tests.wine.computer import finished
from tests.wine.test_desktop import command_of
from tests.wine.user import wait_until
from xl_usefx.installing.app_list import UNINSTALLER
from xl_usefx.languages.catalogues import catalogue


def french(code, **facts):
    """It fails if there is no translation."""
    (text,) = (forms[0] for (each, _), forms in catalogue("fr")[0].items() if each == code)
    return text.format(**facts)


def test_an_unknown_language_lists_the_known_ones(user, setup):
    status, said = user.run_silently(setup, "/LANGUAGE=xx")
    assert status == 2
    assert "/LANGUAGE=es, /LANGUAGE=fr or /LANGUAGE=pt" in said


def test_from_the_setup_to_the_uninstaller(new, setup):
    user = new
    status, said = user.run_silently(setup, "/LANGUAGE=fr")
    assert status == 0, said
    assert french("ready-in-excel") in said
    assert json.loads((user.folder / "installed.json").read_bytes())["language"] == "fr"
    with ZipFile(user.xlam) as addin:
        assert french("button-help") in addin.read("customUI/customUI.xml").decode()

    # On this English Windows, the next setup starts from the language that was chosen.
    with user.running(setup) as process:
        assert "Français" in user.see("Choose the language")
        user.do("press", "OK")
        user.see(french("setup-welcome").splitlines()[0])
        with user.with_excel_open():
            user.do("press", "Installer")
            user.see(french("programs-open", programs="Excel"))
        user.do("press", "Cancel")
        user.see(french("setup-failed"))
        user.do("press", "Fermer")
        assert finished(process) == 2

    register = user.computer.home / "registre.csv"
    register.write_text("start,last visit,stop,reason,method\n" + ROWS * 100)
    entry = user.send_to / f"{french('start-menu-report')}.lnk"
    with user.running(*command_of(user, entry), register) as process:
        user.see(french("desktop-doubts"))
        user.do("press", french("desktop-continue"))
        user.see(french("desktop-no-program"))
        user.do("press", "OK")
        assert finished(process) == 0
    assert "women who started" not in text_of(register.with_name("registre report.xlsx"))

    with user.running(user.python.with_name(UNINSTALLER)) as process:
        user.see(french("setup-remove"))
        user.do("press", "Désinstaller")
        user.see(french("removed"))
        user.do("press", "Fermer")
        finished(process)
    wait_until(lambda: not user.call("setup_is_running"))
    assert user.traces() == ({}, "")
