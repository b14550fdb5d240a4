import errno
import os
import sys
import time
from contextlib import suppress
from datetime import date
from itertools import count, groupby
from pathlib import Path

import pytest

from xl_usefx import UsefxError, output
from xl_usefx.output import write_output, write_outputs
from xl_usefx.seal import sealed

FIRST, SECOND = (b"%PDF-1.4\n" + text + b"\nstartxref\n9\n%%EOF\n" for text in (b"first", b"second"))


@pytest.fixture(autouse=True)
def _in_a_folder_on_one_day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(output, "date", type("Day", (), {"today": lambda: date(2026, 3, 31)}))


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("earlier", [sealed(FIRST), b""], ids=["ours", "empty"])
def test_what_holds_no_work_is_replaced(earlier):
    Path("a.pdf").write_bytes(earlier)
    assert write_output("a.pdf", SECOND) is None
    assert files() == {"a.pdf": sealed(SECOND)}


def test_each_other_file_is_kept_under_a_name_of_its_own():
    edited = sealed(FIRST).replace(b"first", b"First")
    Path("a-kept-2026-03-31-2.pdf").write_bytes(b"")
    for earlier, name in ((b"mine", "a-kept-2026-03-31.pdf"), (edited, "a-kept-2026-03-31-3.pdf")):
        Path("a.pdf").write_bytes(earlier)
        assert write_output("a.pdf", SECOND) == Path(name).resolve()
    assert files() == {
        "a.pdf": sealed(SECOND),
        "a-kept-2026-03-31.pdf": b"mine",
        "a-kept-2026-03-31-2.pdf": b"",
        "a-kept-2026-03-31-3.pdf": edited,
    }


def test_output_with_records_is_replaced_only_by_the_same():
    write_output("a.pdf", FIRST, holds_records=True)
    assert write_output("a.pdf", FIRST, holds_records=True) is None
    assert write_output("a.pdf", SECOND).read_bytes() == FIRST


def test_a_link_leads_to_the_file_that_is_kept():
    Path("real.pdf").write_bytes(b"mine")
    Path("link.pdf").symlink_to("real.pdf")
    assert write_output("link.pdf", FIRST).name == "real-kept-2026-03-31.pdf"
    assert (Path("link.pdf").is_symlink(), Path("real.pdf").read_bytes()) == (True, sealed(FIRST))


def test_a_file_with_the_longest_name_is_kept():
    path = Path("é" * 125 + ".xlsx")
    path.write_bytes(b"mine")
    assert write_output(path, FIRST).read_bytes() == b"mine"


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
@pytest.mark.parametrize("call", ["fsync", "replace", "chmod"])
def test_a_failure_at_any_step_leaves_all_as_it_was(monkeypatch, call, error):
    before = {"mine": b"mine", "ours": sealed(FIRST), "empty": b"", "also mine": b"also"}
    for name, content in before.items():
        Path(name).write_bytes(content)
    real = getattr(os, call)
    for failing in count():
        calls = count()

        def fail_once(*arguments, follow_symlinks=True, calls=calls, failing=failing):
            if next(calls) == failing:
                raise error
            return real(*arguments)

        with monkeypatch.context() as patch, suppress(UsefxError, KeyboardInterrupt):
            patch.setattr(os, call, fail_once)
            write_outputs({Path(name): SECOND for name in ("new", *before)})
            break
        assert files() == before
    assert failing >= 3
    assert sorted(files().values()) == sorted([b"also", b"mine", *[sealed(SECOND)] * 5])


def test_a_file_that_cannot_be_put_back_is_named(monkeypatch):
    calls = count()

    def only_the_first_two(source, target, real=os.replace):
        if next(calls) > 1:
            raise OSError(errno.EIO, "Input/output error")
        real(source, target)

    Path("a.pdf").write_bytes(b"mine")
    monkeypatch.setattr(os, "replace", only_the_first_two)
    with pytest.raises(UsefxError, match=r"now named .*a-kept-2026-03-31\.pdf"):
        write_outputs({Path("a.pdf"): FIRST, Path("b.pdf"): FIRST})
    assert files() == {"a.pdf": sealed(FIRST), "a-kept-2026-03-31.pdf": b"mine"}


def test_whenever_it_is_killed_the_folder_holds_the_old_file_or_the_new():
    """A kill runs no clean-up, so it leaves the folder as it stood between two lines."""
    Path("a.pdf").write_bytes(b"mine")
    moments = []

    def look(frame, event, argument):
        if frame.f_code.co_filename == output.__file__:
            moments.append({name: content for name, content in files().items() if name[0] != "."})
            return look
        return None

    earlier = sys.gettrace()
    sys.settrace(look)
    try:
        write_output("a.pdf", FIRST)
    finally:
        sys.settrace(earlier)
    assert [moment for moment, _ in groupby(moments)] == [
        {"a.pdf": b"mine"},
        {"a.pdf": b"mine", "a-kept-2026-03-31.pdf": b"mine"},
        {"a.pdf": sealed(FIRST), "a-kept-2026-03-31.pdf": b"mine"},
    ]


@pytest.mark.parametrize("can_lock", [True, False])
def test_what_a_killed_run_left_is_cleared_but_not_what_a_running_one_needs(monkeypatch, can_lock):
    if not can_lock:
        monkeypatch.setitem(sys.modules, "fcntl", None)
    with output._drafted("other.pdf", b"at work") as (draft, _):
        write_output("a.pdf", FIRST)
        assert draft.exists()
    for name in (".usefx-0123456789ab.tmp", ".usefx-my-notes.tmp"):
        Path(name).write_bytes(b"left")
    if not can_lock:
        monkeypatch.setattr(output, "time", lambda: time.time() + 61)
    write_output("a.pdf", FIRST)
    assert set(files()) == {"a.pdf", ".usefx-my-notes.tmp"}


def test_no_command_uses_the_writer_that_keeps_nothing():
    package = Path(output.__file__).parent
    paths = [
        *package.glob("cli/**/*.py"),
        *package.glob("workbooks/**/*.py"),
        package / "hosts/excel/ribbon.py",
    ]
    using = {
        path.relative_to(package).as_posix() for path in paths if "write_whole" in path.read_text("utf-8")
    }
    assert using == {"workbooks/demo.py"}  # in a temporary folder
