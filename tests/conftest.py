"""Which tests run, and what they need from outside the project."""

import csv
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from tests.repairs.watching import faults_found, no_workbook_needs_repair  # noqa: F401  (for every test)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")

collect_ignore = ["browser", "wine"]  # .ci/page and .ci/windows run these

TESTS = Path(__file__).parent
NO_OUTSIDE_DATA = "the outside data sets are not in ../shared/real"


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests that are marked slow")
    parser.addoption("--page", default="build/usefx.html", help="the built page, for tests/browser")


@pytest.hookimpl(tryfirst=True)  # so that `-m slow` sees the marks added here
def pytest_collection_modifyitems(config, items):
    """A test that uses LibreOffice is slow without being marked. Slow tests run only with --slow."""
    for item in items:
        if "soffice" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip is a failure, unless it is for the outside data, which a clone does not have."""
    report = yield
    if report.skipped and os.environ.get("CI") and NO_OUTSIDE_DATA not in str(report.longrepr):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def real():
    """The folder of outside data with known answers."""
    folder = TESTS.parent.parent / "shared" / "real"
    if not folder.is_dir():
        pytest.skip(NO_OUTSIDE_DATA)
    return folder


@pytest.fixture(scope="session")
def soffice():
    """LibreOffice's program. Give each run a profile of its own."""
    return shutil.which("soffice") or pytest.skip("LibreOffice is not installed")


@pytest.fixture(scope="session")
def published():
    """published("sheps-table-1-exact") gives the rows of a paper's table, as dicts of text."""

    def rows(name):
        with (TESTS / "published" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return rows
