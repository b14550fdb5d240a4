"""The offline folder, filled by the real pip from a made-up registry. .ci/installers uses the real one."""

import os
import sys
from hashlib import sha256
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

import xl_usefx
from install.lock_wheels import PYTHONS, lock_for, our_needs
from tests.installing.wheels import PROJECT, write_kit, write_wheel
from xl_usefx.errors import UsefxError
from xl_usefx.installing import offline
from xl_usefx.installing.kit import INSTALLERS, KEPT_KIT
from xl_usefx.installing.offline import make_offline_folder


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """A copy that is not in a checkout, and the only packages that pip can see."""
    monkeypatch.setattr(xl_usefx, "__file__", str(tmp_path / "site-packages/xl_usefx/__init__.py"))
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(offline, "LOCK", tmp_path / "lock.txt")
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "registry").as_uri())
    return tmp_path / KEPT_KIT, tmp_path / "registry"


@pytest.mark.slow
def test_it_holds_what_windows_needs_and_not_what_this_computer_would(installed, tmp_path):
    kit, registry = installed
    write_kit(kit)
    needs = [
        'win; platform_system == "Windows"',
        'unix; sys_platform != "win32"',
        'newer; python_version >= "3.12" and extra == "fast"',
        "numbers<2",
        'lint; extra == "lint"',
    ]
    write_wheel(registry, "sheets", needs=needs)
    for name in ("win", "newer", "unix", "lint"):
        write_wheel(registry, name)
    for tag in ("cp311-cp311-win_amd64", "cp313-cp313-win_amd64", "cp311-cp311-linux_x86_64"):
        write_wheel(registry, "numbers", "1", tag=tag)
        write_wheel(registry, "numbers", "2", tag=tag)
    offline.LOCK.write_text(lock_for(["sheets[fast]", "numbers"], ["3.11", "3.13"]))
    write_wheel(registry, "sheets", "2")  # it came out after the lock was made
    folder = tmp_path / "clé USB"
    make_offline_folder(folder, print)
    assert {file.name for file in folder.iterdir()} == {*INSTALLERS, "wheels"}
    assert {wheel.stem for wheel in (folder / "wheels").iterdir()} == {
        *(f"{name}-1-py3-none-any" for name in ("xl_usefx", "sheets", "win", "newer")),
        "numbers-1-cp311-cp311-win_amd64",
        "numbers-1-cp313-cp313-win_amd64",
    }


@pytest.mark.slow
def test_a_wheel_that_has_changed_leaves_no_folder(installed, tmp_path):
    kit, registry = installed
    write_kit(kit)
    write_wheel(registry, "sheets")
    lock(registry / "sheets-1-py3-none-any.whl")
    write_wheel(registry, "sheets", files={"more.py": ""})
    with pytest.raises(UsefxError, match=r"pip failed: .*HASHES"):
        make_offline_folder(tmp_path / "new" / "stick", print)
    assert not (tmp_path / "new").exists()


@pytest.mark.slow
def test_xlwings_comes_without_its_pro_files(installed, tmp_path):
    kit, registry = installed
    write_kit(kit)
    free, pro = ["xlwings/progress.py"], ["xlwings/pro/utils.py", "xlwings/xlwingslib.cp311-win_amd64.pyd"]
    write_wheel(registry, "xlwings", files=dict.fromkeys(free + pro, ""))
    lock(registry / "xlwings-1-py3-none-any.whl")
    make_offline_folder(tmp_path / "stick", print)
    with ZipFile(tmp_path / "stick/wheels/xlwings-1-py3-none-any.whl") as wheel:
        assert [name for name in wheel.namelist() if name.startswith("xlwings/")] == free
        assert wheel.read("xlwings-1.dist-info/RECORD").decode() == "xlwings/progress.py,,\n"


def lock(wheel):
    offline.LOCK.write_text(f"{wheel.name} {sha256(wheel.read_bytes()).hexdigest()} 3.11")


@pytest.mark.parametrize("python", PYTHONS)
def test_the_lock_meets_our_needs_with_a_numpy_for_old_processors(python):
    versions = dict(parse_wheel_filename(name)[:2] for name in offline.locked()[python])
    unmet = [
        need
        for need in map(Requirement, our_needs())
        if versions.get(canonicalize_name(need.name), "0") not in need.specifier
    ]
    assert unmet == [], "run: python -m install.lock_wheels"
    assert versions["numpy"].release < (2, 4)


def test_a_folder_with_files_is_left_alone(tmp_path):
    (tmp_path / "register.csv").touch()
    with pytest.raises(UsefxError, match="not an empty folder"):
        make_offline_folder(tmp_path, print)
    assert [file.name for file in tmp_path.iterdir()] == ["register.csv"]


def test_a_copy_installed_by_pip_says_what_to_do(installed, tmp_path):
    with pytest.raises(UsefxError, match="came without its installers"):
        make_offline_folder(tmp_path / "stick", print)


def test_every_installer_is_copied():
    scripts = {file.name for file in (PROJECT / "install").iterdir() if file.suffix in (".cmd", ".sh")}
    assert {*scripts, "start.py", "READ-ME.txt"} == set(INSTALLERS)
