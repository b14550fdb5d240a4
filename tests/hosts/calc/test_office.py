"""LibreOffice's own programs, as install and doctor run them."""

import os
import sys
from pathlib import Path

import pytest

from tests.said import refused, saying
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.calc.checks import cell_finding
from xl_usefx.hosts.calc.office import Office


def test_an_active_virtual_environment_does_not_bring_libreoffice_down(calc, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    assert cell_finding(calc.office).ok


def test_a_damaged_addin_is_one_line(soffice, tmp_path):
    with pytest.raises(UsefxError, match=r"^LibreOffice's unopkg failed: .+$"):
        Office(Path(soffice), tmp_path).add(b"not a zip")


def test_a_libreoffice_with_parts_missing(tmp_path):
    office = Office(tmp_path / "soffice", tmp_path)
    with refused("no-unopkg"):
        office.has_addin()
    assert cell_finding(office).found == saying("office-cannot-start", program="soffice")
