"""The registry's entries are made up, in the form that OneDrive writes."""

import pytest

from tests.hosts.excel.test_checks import FakeRegistry
from tests.said import refused
from xl_usefx.hosts.excel.onedrive import local_file

KEY = r"HKEY_CURRENT_USER\Software\SyncEngines\Providers\OneDrive"
HOME, WORK = "https://home.example.invalid", "https://work.example.invalid/personal/nurse/Documents/"


@pytest.fixture
def registry(tmp_path):
    for folder in ("home/Documents", "work/My files"):
        (tmp_path / folder).mkdir(parents=True)
    return FakeRegistry(
        {
            rf"{KEY}\Personal": {"UrlNamespace": HOME, "CID": "0a1b", "MountPoint": str(tmp_path / "home")},
            rf"{KEY}\Business1": {"UrlNamespace": WORK, "MountPoint": str(tmp_path / "work")},
            rf"{KEY}\Other": {},
        }
    )


@pytest.mark.parametrize(
    ("address", "file"),
    [
        (f"{HOME}/0A1B/Documents/100% used.xlsx", "home/Documents/100% used.xlsx"),
        (f"{WORK}My files/report.xlsx", "work/My files/report.xlsx"),
        (f"{WORK}My%20files/a%20b.xlsx", "work/My files/a b.xlsx"),
    ],
)
def test_an_address_in_onedrive_is_its_file_on_this_pc(registry, tmp_path, address, file):
    assert local_file(address, registry) == tmp_path / file


@pytest.mark.parametrize(
    "address", [f"{HOME}/ffff/Documents/a.xlsx", f"{WORK}Not synced/a.xlsx", "https://x/a"]
)
def test_any_other_address_is_refused(registry, address):
    with refused("on-the-web"):
        local_file(address, registry)
