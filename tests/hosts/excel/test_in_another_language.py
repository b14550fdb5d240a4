"""An add-in that was installed in another language."""

import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from pyopenvba import ExcelFile

from tests.hosts.excel.simulated_excel import SimulatedExcel
from tests.hosts.excel.simulated_windows import Windows
from tests.hosts.excel.test_ribbon import LARGE_REGISTER, NO, OK, opened, text_of_file  # noqa: F401
from xl_usefx.hosts.excel.addin import ADDIN_FILE_NAME, build_addin, built_for
from xl_usefx.hosts.excel.ribbon import BUTTONS
from xl_usefx.languages.catalogues import LANGUAGES
from xl_usefx.messages import in_language, speaking

pytestmark = pytest.mark.slow


@pytest.fixture
def french(python, tmp_path, pseudo_french):
    with speaking("fr"):
        (tmp_path / ADDIN_FILE_NAME).write_bytes(build_addin(python))
    return tmp_path / ADDIN_FILE_NAME


@pytest.fixture
def excel(french, com_server):
    with ExcelFile(french) as book:
        modules = book.vba_modules()
    assert max(len(line) for source in modules.values() for line in source.splitlines()) <= 1023
    application = SimulatedExcel(modules, Windows(com_server, built_for(french.read_bytes())))
    application.add_workbook()
    application.fill(LARGE_REGISTER)
    return application


def latin(texts):
    return set(re.findall("[a-zA-Z]+", " ".join(texts)))


def test_the_ribbon_has_no_english(french):
    with ZipFile(french) as package:
        group = ElementTree.fromstring(package.read("customUI/customUI.xml")).find(".//{*}group")
    labels = [each.get("label") for each in (group, *group)]
    assert latin([*labels, *(each.get("supertip", "") for each in group.iter())]) == set()


@pytest.mark.parametrize(("settings", "in_english"), [(OK, False), ("language=en", True)])
def test_a_report_follows_the_ribbon_unless_a_setting_differs(excel, opened, tmp_path, settings, in_english):  # noqa: F811
    excel.press("report", settings, OK, OK, str(tmp_path / "report"))
    assert latin(prompt for prompt, _ in excel.application.asked[:3]) == set()
    assert ("women who started" in text_of_file(opened[0])) == in_english


def test_the_boxes_of_python_and_of_the_vba_have_no_english(excel, tmp_path):
    excel.press("calls", OK, "1.5", str(tmp_path / "calls"))
    (tmp_path / "1.xlsx").touch()
    excel.answer_dialogs(NO)
    excel.press("new_template/clinic", str(tmp_path / "1.xlsx"))
    assert [latin([text.replace(str(tmp_path / "1.xlsx"), "")]) for text in excel.messages] == [set()] * 2


def test_a_new_template_is_in_the_language(excel, opened, tmp_path):  # noqa: F811
    excel.press("new_template/follow-up", str(tmp_path / "new"))
    assert re.search("[а-я]{4}", text_of_file(opened[0]))


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_question_fits_in_excel_s_box(language):
    questions = [question for button in BUTTONS.values() for question in button.questions]
    assert max(len(in_language(question.text, language)) for question in questions) <= 255
