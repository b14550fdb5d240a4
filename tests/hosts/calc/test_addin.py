"""The .oxt is made from the declarations alone."""

import ast
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl

from xl_usefx.functions import FUNCTIONS
from xl_usefx.hosts.calc.addin import build_addin
from xl_usefx.messages import speaking

PYTHON = Path('/made up/Zoë & "O\'Neil"/python')
NAME = "{http://openoffice.org/2001/registry}name"


def parts():
    with ZipFile(BytesIO(build_addin(PYTHON))) as oxt:
        return {name: oxt.read(name) for name in oxt.namelist()}


def test_builds_are_identical():
    assert build_addin(PYTHON) == build_addin(PYTHON)


def test_the_wizard_has_the_help_of_every_function_and_argument():
    nodes = {node.get(NAME): node for node in ElementTree.fromstring(parts()["CalcAddIns.xcu"]).iter("node")}
    for name, function in FUNCTIONS.items():
        texts = [prop[0].text.removeprefix("Required. ") for prop in nodes[name].iter("prop")]
        assert texts[:2] == [name, function.help]
        assert texts[4:] == [
            text for argument in function.arguments for text in (argument.name, argument.help)
        ]


def test_the_help_is_in_the_chosen_language_or_else_in_that_of_calcs_menus():
    def helps():
        nodes = ElementTree.fromstring(parts()["CalcAddIns.xcu"]).iter("node")
        values = next(node for node in nodes if node.get(NAME) == "NETRATE")[1]
        return {value.get("{http://www.w3.org/XML/1998/namespace}lang"): value.text for value in values}

    by_menus = helps()
    assert (list(by_menus), len(set(by_menus.values()))) == (["en-US", "es", "fr", "pt"], 4)
    with speaking("fr"):
        assert helps() == {"en-US": by_menus["fr"]}


def test_its_code_suits_the_old_python_of_libreoffice_for_windows():
    for name, source in parts().items():
        if name.endswith(".py"):
            tree = ast.parse(source, feature_version=(3, 8))
            imported = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
            assert not any(module.startswith("xl_usefx") for module in imported)
            # Without this import, Python 3.8 would fail on annotations such as list[str].
            assert "__future__" in imported or b"def " not in source


def test_arguments_may_be_named_as_words_of_idl_and_help_may_hold_markup(calc_with, monkeypatch):
    function = FUNCTIONS["TIETZE_SE"]
    names = ("string", "in", "any")
    arguments = [replace(a, name=n, help="<b> & é") for a, n in zip(function.arguments, names, strict=True)]
    monkeypatch.setitem(FUNCTIONS, "TIETZE_SE", replace(function, arguments=tuple(arguments)))
    book = openpyxl.Workbook()
    book.active["A1"] = "=TIETZE_SE(20,80)"
    assert calc_with(Path(sys.executable)).recalculate(book).active["A1"].value == 2
