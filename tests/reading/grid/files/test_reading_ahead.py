"""A command starts calamine on a large workbook before it has loaded the rest."""

import subprocess

import pytest

from tests.reading.grid.files.samples import rows_of, saved, workbook_of
from tests.said import refused
from xl_usefx.reading.grid.files import calamine_run
from xl_usefx.reading.grid.files.calamine_run import reading_ahead
from xl_usefx.reading.grid.files.opening import read_grids


@pytest.fixture
def started(monkeypatch):
    """The processes that are started, where every workbook counts as large."""
    processes, start = [], subprocess.Popen

    def noted(*command, **how):
        processes.append(start(*command, **how))
        return processes[-1]

    monkeypatch.setattr(calamine_run, "_HEAD_START_BYTES", 1)
    monkeypatch.setattr(subprocess, "Popen", noted)
    return processes


def written(path, word):
    path.write_bytes(saved(workbook_of([[word, 2]])))
    return path


def test_the_workbook_is_read_once(tmp_path, started):
    with reading_ahead(path := written(tmp_path / "a.xlsx", "first")):
        assert len(started) == 1
        assert rows_of(read_grids(path)[0]) == [["first", 2]]
    assert len(started) == 1


def test_a_file_that_has_changed_since_is_read_as_it_is_now(tmp_path, started):
    with reading_ahead(path := written(tmp_path / "a.xlsx", "first")):
        assert rows_of(read_grids(written(path, "second"))[0]) == [["second", 2]]


def test_no_process_is_left_if_the_file_is_never_read(tmp_path, started):
    with pytest.raises(KeyboardInterrupt), reading_ahead(written(tmp_path / "a.xlsx", "first")):
        raise KeyboardInterrupt
    assert [process.returncode is None for process in started] == [False]


def test_only_a_workbook_is_read_ahead(tmp_path, started):
    (tmp_path / "a.csv").write_text("start,stop\n")
    for path in (tmp_path / "a.csv", tmp_path, tmp_path / "missing.xlsx", tmp_path / "a\0"):
        with reading_ahead(path):
            assert not started


def test_damage_is_told_when_the_file_is_read(tmp_path, started):
    path = written(tmp_path / "a.xlsx", "first")
    path.write_bytes(path.read_bytes()[:900])
    with reading_ahead(path), refused("cannot-read", "is-damaged"):
        read_grids(path)
