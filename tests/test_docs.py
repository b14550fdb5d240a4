"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from tests.catalogues import in_source
from xl_usefx import limits
from xl_usefx.cli import usefx
from xl_usefx.workbooks.demo import write_demo

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder)
    return folder


@pytest.fixture
def beside_the_demo(demo, tmp_path, monkeypatch):
    shutil.copytree(demo, tmp_path / "usefx-demo")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pages_with("sh")
@pytest.mark.usefixtures("beside_the_demo")
def test_commands(page):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        with pytest.raises(SystemExit) as stop:
            usefx(arguments)
        assert (program, stop.value.code) == ("usefx", 0), line


@pages_with("pycon")
@pytest.mark.usefixtures("beside_the_demo")
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"""(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)[)"]""", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_readme_lists_every_page():
    manual = text_of(ROOT / "README.md").partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in manual] == []


def test_quoted_messages_are_todays():
    english = "\n".join(form for _, forms in in_source().values() for form in forms).lower()
    tables = re.findall(r"\| the message says .*\n.*\n((?:\|.*\n)+)", "\n".join(map(text_of, PAGES)))
    cells = [row.split("|")[1] for table in tables for row in table.splitlines()]
    quoted = [words.strip(" ,").lower() for cell in cells for words in re.split("[…;]", cell)]
    assert quoted
    assert [words for words in quoted if words not in english] == []


def test_generated_pages_are_current():
    for page, text in runpy.run_path(str(ROOT / "docs" / "regenerate.py"))["pages"]().items():
        assert text_of(page) == text, "run: python docs/regenerate.py"


def test_stated_figures_are_the_codes():
    speed = text_of(ROOT / "docs" / "speed.md")
    for limit in (limits.ROWS, limits.COLUMNS, limits.CELLS, limits.MONTHS, limits.GROUPS, limits.REASONS):
        assert f"| {limit:,} |" in speed
