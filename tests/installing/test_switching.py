"""`usefx install`, on made-up computers and with real LibreOffice."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.said import refused, saying
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.calc.addin import build_addin
from xl_usefx.hosts.calc.office import Office
from xl_usefx.hosts.excel import checks as excel_checks
from xl_usefx.hosts.excel.addin import built_for
from xl_usefx.hosts.finding import Finding
from xl_usefx.installing import changes, switching
from xl_usefx.installing.doctor import findings
from xl_usefx.installing.launchers import launchers
from xl_usefx.installing.manifest import manifest_file, read_manifest
from xl_usefx.installing.removing import environments, uninstall
from xl_usefx.installing.switching import install
from xl_usefx.version import VERSION

XLAM = "AppData/APPDATA/Microsoft/Excel/XLSTART/xl_usefx.xlam"


def test_windows_gets_both_addins_and_the_start_menu(windows, new_python, home):
    python = new_python(windows, 1)
    said = install(windows, python)
    assert built_for((home / XLAM).read_bytes()).python == python
    assert windows.office.addin == build_addin(python)
    assert saying("ready-in-excel") in said
    assert saying("ready-in-calc") in said
    menu = home / "AppData/APPDATA/Microsoft/Windows/Start Menu/Programs/xl_usefx"
    assert sorted(file.stem for file in menu.iterdir()) == [
        f"xl_usefx {name}" for name in ("commands", "doctor", "report", "uninstall")
    ]
    assert (menu.parents[2] / "SendTo/xl_usefx report.lnk").is_file()
    doctor = (menu / "xl_usefx doctor.cmd").read_bytes()
    assert b'\n"%LOCALAPPDATA%/xl_usefx/env-00000001/Scripts/python.exe" -I -m xl_usefx doctor\r\n' in doctor
    assert b'doskey usefx="%LOCALAPPDATA:$=$$%/' in (menu / "xl_usefx commands.cmd").read_bytes()


def test_the_start_menu_can_name_a_python_in_any_folder(windows, home):
    scripts = {file.name: script for file, script in launchers(windows, home / "python.exe").items()}
    doctor = scripts["xl_usefx doctor.cmd"]
    assert doctor.index(b"chcp 65001") < doctor.index("Zoë O'Neil & 100%% $x".encode())
    assert b"100%% $$x" in scripts["xl_usefx commands.cmd"]


def test_with_real_libreoffice_from_install_to_uninstall(linux, soffice, tmp_path, home, snapshot):
    computer = replace(linux, office=Office(Path(soffice), tmp_path / "profile"))
    before = snapshot()
    assert "The formulas are ready in LibreOffice Calc." in install(computer, Path(sys.executable))
    assert VERSION in subprocess.check_output([home / ".local/bin/usefx", "--version"], text=True)
    found = list(findings(computer))
    assert [finding for finding in found if not finding.ok] == []
    assert found[-1].check == "A cell in Calc"
    uninstall(computer)
    assert not computer.office.has_addin()
    assert snapshot() == before


def test_a_python_that_cannot_calculate_is_not_installed(linux, snapshot):
    with refused("python-fails", "fresh-copy", python=Path("/bin/false")):
        install(linux, Path("/bin/false"))
    assert snapshot() == {}


def test_another_programs_usefx_is_left(linux, home):
    theirs = home / ".local/bin/usefx"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("from xl_usefx.cli import main")
    assert f"{theirs} belongs to another program, so it was not changed." in install(
        linux, Path(sys.executable)
    )
    uninstall(linux)
    assert theirs.read_text() == "from xl_usefx.cli import main"


@pytest.mark.usefixtures("quick_xlam")
class TestOverAnEarlierInstallation:
    @pytest.fixture(autouse=True)
    def _earlier(self, windows, new_python, quick_xlam):
        self.old, self.new = new_python(windows, 1), new_python(windows, 2)
        install(windows, self.old)

    @pytest.fixture
    def refused(self, windows, snapshot):
        def check(match, kind=UsefxError):
            before = snapshot()
            with pytest.raises(kind, match=match):
                install(windows, self.new)
            assert snapshot() == before
            assert windows.office.addin == build_addin(self.old)

        return check

    def test_installing_twice_changes_nothing(self, windows, snapshot):
        before = snapshot()
        install(windows, self.old)
        assert snapshot() == before

    def test_an_upgrade_switches_everything_and_removes_the_old_python(self, windows, snapshot):
        install(windows, self.new)
        assert environments(windows) == [self.new.parents[1]]
        assert windows.office.addin == build_addin(self.new)
        assert not any(b"env-00000001" in content for content in snapshot().values() if content)

    def test_an_abandoned_environment_goes_but_one_being_made_stays(self, windows, new_python):
        abandoned, being_made = (new_python(windows, number).parents[1] for number in (3, 4))
        os.utime(abandoned, (0, 0))
        install(windows, self.new)
        assert set(environments(windows)) == {self.new.parents[1], being_made}

    def test_an_addin_for_a_program_that_has_gone_is_removed(self, windows, home, monkeypatch):
        monkeypatch.setattr(excel_checks, "excel_is_installed", lambda: False)
        install(windows, self.new)
        assert not (home / XLAM).exists()

    @pytest.mark.parametrize(("process", "name"), [("excel.exe", "Excel"), ("soffice.bin", "LibreOffice")])
    def test_an_open_program_stops_it(self, running, refused, process, name):
        running.add(process)
        refused(f"close {name}, and try again")

    def test_a_missing_library_stops_it(self, refused):
        next(self.new.parents[1].glob("xlwings64*")).unlink()
        refused("xlwings64.*virus scanner")

    def test_a_refusal_by_libreoffice_undoes_it(self, windows, refused):
        windows.office.only = windows.office.addin
        refused("the earlier one is kept")

    def test_a_link_to_excel_that_worked_before_and_fails_now_undoes_it(self, refused, monkeypatch):
        monkeypatch.setattr(
            excel_checks,
            "link_findings",
            lambda xlam, python: [Finding("pywin32", python == self.old, "gone")],
        )
        refused("for Excel does not work, so the earlier one is kept. pywin32: gone")

    def test_a_setting_that_was_in_excels_way_before_is_only_told(self, windows, monkeypatch):
        policy = Finding("Macros", False, "forbidden.", "Ask for them.")
        monkeypatch.setattr(excel_checks, "setting_findings", lambda *given: [policy])
        said = install(windows, self.new)
        assert "Excel has the add-in, but may not calculate yet. Macros: forbidden. Ask for them." in said
        assert read_manifest(windows).python == self.new

    def test_a_link_that_never_worked_does_not_stop_an_upgrade(self, windows, new_python, monkeypatch):
        uninstall(windows)
        monkeypatch.setattr(excel_checks, "link_findings", lambda *given: [Finding("DLL", False, "Blocked.")])
        for number in (3, 4):
            said = install(windows, new_python(windows, number))
            assert "Excel has the add-in, but may not calculate yet. DLL: Blocked." in said

    def test_a_wrong_answer_in_calc_undoes_it(self, refused, monkeypatch):
        monkeypatch.setattr(switching, "cell_finding", lambda office: Finding("", False, "It gives #NAME?."))
        refused("the earlier one is kept. It gives #NAME")

    @pytest.mark.parametrize("name", ["xl_usefx.xlam", "xl_usefx.oxt", "installed.json"])
    @pytest.mark.parametrize("fault", [PermissionError(13, "Access is denied"), KeyboardInterrupt("stop")])
    def test_a_failure_at_any_file_undoes_it(self, refused, monkeypatch, name, fault):
        def write_whole(file, content, real=changes.write_whole):
            if file.name == name:
                raise fault
            real(file, content)

        monkeypatch.setattr(changes, "write_whole", write_whole)
        if isinstance(fault, OSError):
            refused(rf"Cannot write .*{name} \(Access is denied\)")
        else:
            refused("stop", KeyboardInterrupt)

    def test_a_newer_record_stops_it(self, windows, refused):
        manifest_file(windows).write_text(json.dumps({"format": 3}))
        refused("A newer xl_usefx is installed")

    def test_a_damaged_record_is_replaced(self, windows):
        manifest_file(windows).write_text("{")
        install(windows, self.new)
        assert read_manifest(windows).python == self.new


@pytest.mark.usefixtures("quick_xlam")
class TestWhereAnAddinCannotGo:
    def test_a_folder_that_cannot_be_made(self, windows, new_python, home, snapshot):
        python = new_python(windows, 1)
        (home / XLAM).parents[1].parent.mkdir()
        (home / XLAM).parents[1].touch()
        before = snapshot()
        with refused(
            "cannot-make-own-folder",
            "ask-to-write",
            folder=(home / XLAM).parent,
        ):
            install(windows, python)
        assert snapshot() == before

    def test_a_broken_libreoffice_does_not_keep_out_excel(self, windows, new_python):
        windows.office.only = b""
        said = install(windows, new_python(windows, 1))
        assert "The add-in could not be added to LibreOffice. unopkg failed." in said
        assert saying("ready-in-excel") in said
        assert not read_manifest(windows).in_calc

    def test_no_spreadsheet_program(self, windows, new_python, monkeypatch):
        monkeypatch.setattr(excel_checks, "excel_is_installed", lambda: False)
        said = " ".join(install(replace(windows, office=None), new_python(windows, 1)))
        assert "Excel was not found, and Excel on the web cannot" in said
        assert "LibreOffice was not found" in said
        assert "They need no add-in" in said

    def test_a_mac(self, windows, home):
        mac = replace(windows, system="macos", variables={"HOME": str(home)})
        said = " ".join(install(mac, Path(sys.executable)))
        assert "Excel for Mac and Excel on the web cannot run the formulas" in said
        assert (home / "Library/Application Support/xl_usefx/installed.json").is_file()

    def test_root(self, windows, new_python):
        windows.office.takes_addins = False
        assert "without sudo" in " ".join(install(windows, new_python(windows, 1)))
        assert windows.office.addin is None
