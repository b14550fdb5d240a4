"""One Chromium and one page serve all the tests, since Python takes seconds to start. .ci/page runs them."""

import shutil
from collections import namedtuple

import pytest
from click.testing import CliRunner
from playwright.sync_api import sync_playwright

from tests.browser.screen import Screen
from xl_usefx.cli import usefx
from xl_usefx.workbooks.demo import write_demo

Run = namedtuple("Run", "code out")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="session")
def built(request):
    return request.config.rootpath / request.config.getoption("--page")


@pytest.fixture(scope="session")
def _opened(browser, built):
    return Screen(browser, built).open()


@pytest.fixture
def screen(_opened):
    """With no file and no answer. Any request, and any error in the console, fails the test."""
    _opened.clear()
    yield _opened
    faults = _opened.faults.copy()
    _opened.faults.clear()
    assert faults == []


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The made-up register, under the name that the page gives it."""
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder)
    return (folder / "register.xlsx").rename(folder / "made-up register.xlsx")


@pytest.fixture
def command():
    def run(*arguments):
        done = CliRunner().invoke(usefx, list(map(str, arguments)))
        return Run(done.exit_code, done.stdout)

    return run
