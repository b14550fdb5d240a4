"""What only a whole process can show."""

import os
import subprocess
import sys
from io import StringIO
from threading import Event

import pytest

from xl_usefx.cli import terminal

NO_NETWORK = """
import os, sys

def watch(event, arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        print("opened the network:", event, file=sys.stderr)
        os._exit(70)

sys.addaudithook(watch)
"""
EVERYTHING = """
from xl_usefx.cli import usefx
from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.samples import example_values

for line in (
    "demo .", "rates register.xlsx", "check register.xlsx", "report register.xlsx -o again.xlsx",
    "template paper -o paper.xlsx", "addin excel -o a.xlam", "addin calc -o a.oxt",
):
    usefx(line.split(), standalone_mode=False)
for function in FUNCTIONS.values():
    function.for_cells(example_values(function))
"""


def python(code, folder):
    return subprocess.run(
        [sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=False
    )


def loaded_by(code, folder):
    run = python(f"import atexit, sys\natexit.register(lambda: print(*sys.modules))\n{code}", folder)
    assert run.returncode == 0, run.stderr
    return set(run.stdout.split())


def test_help_loads_no_numpy(tmp_path):
    assert "numpy" not in loaded_by("from xl_usefx.cli import usefx\nusefx(['report', '--help'])", tmp_path)


def test_a_first_rate_loads_nothing_heavy(tmp_path):
    code = (
        "from xl_usefx.functions import NETRATE\nNETRATE([['month', 'user', 'other'], [12, 5, 1]], 'other')"
    )
    assert not {"scipy", "pandas", "openpyxl", "xlwings"} & loaded_by(code, tmp_path)


@pytest.mark.slow
def test_nothing_opens_a_network_connection(tmp_path):
    assert not {"scipy.stats", "pandas"} & loaded_by(NO_NETWORK + EVERYTHING, tmp_path)
    assert python(NO_NETWORK + "import socket; socket.socket()", tmp_path).returncode == 70  # the watch works


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_long_work_shows_progress_on_a_terminal_alone(monkeypatch, on_a_terminal):
    shown = Event()

    class Screen(StringIO):
        def isatty(self):
            return on_a_terminal

        def write(self, text):
            if "Reading" in text:
                shown.set()
            return super().write(text)

    monkeypatch.setattr(os, "environ", {"TERM": "xterm"})
    monkeypatch.setattr(sys, "stderr", Screen())
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    with terminal.progress("Reading"):
        assert shown.wait(60 if on_a_terminal else 0.2) == on_a_terminal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "arguments", "message"),
    [
        (["1000000000,user,x"], [], "more than the limit of 1,200 months"),
        (["1,user,x"], ["--at", "1000000000"], "1 to 1,200"),
        ([f"1200,user,{number // 2}" for number in range(100_000)], ["--by", "tag"], "more than 500"),
    ],
)
def test_past_a_limit_is_refused_under_a_cap_on_memory_and_time(tmp_path, rows, arguments, message):
    resource = pytest.importorskip("resource", reason="caps need a Unix system")

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (600 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    (tmp_path / "big.csv").write_text("\n".join(["month,status,tag", *rows]))
    command = [sys.executable, "-m", "xl_usefx", "rates", "big.csv", *arguments]
    single = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(
        command, cwd=tmp_path, env=single, preexec_fn=cap, capture_output=True, text=True, check=False
    )
    assert run.returncode in (1, 2)
    assert message in run.stderr


def with_small_files(arguments, folder, most, unbuffered=""):
    """As under `ulimit -f`, which stands for a disk that fills up."""
    resource = pytest.importorskip("resource", reason="caps need a Unix system")
    (folder / "few.csv").write_text("month,user,pregnancy\n12,50,5\n")
    with (folder / "printed").open("wb") as printed:
        return subprocess.run(
            [sys.executable, "-B", "-m", "xl_usefx", *arguments.split()],
            cwd=folder,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most)),
            stdout=printed,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
        )


@pytest.mark.slow
@pytest.mark.parametrize("command", ["template paper", "report few.csv"])
def test_a_workbook_that_does_not_fit_gives_the_message_alone(tmp_path, command):
    run = with_small_files(f"{command} -o out.xlsx", tmp_path, 4096)
    assert (run.returncode, run.stderr.splitlines()[-1].split(" (")[0]) == (1, "usefx: Cannot write out.xlsx")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["few.csv", "printed"]


@pytest.mark.slow
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", ["rates few.csv --format csv", "rates few.csv", "report --help"])
def test_printed_output_that_does_not_fit_is_a_failure(tmp_path, command, unbuffered):
    run = with_small_files(command, tmp_path, 100, unbuffered)
    assert (run.returncode, run.stderr.splitlines()[-1].split(":")[:2]) == (1, ["usefx", " The output"])
