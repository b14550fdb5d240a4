"""The .xlam as a file, read by programs other than the one that wrote it."""

import re
import subprocess
import sys
from importlib import metadata
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from pyopenvba import ExcelFile, check_file
from pyopenvba.formula._calc.catalog import is_excel_function
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from tests.said import refused
from xl_usefx.functions import FUNCTIONS
from xl_usefx.hosts.excel.addin import build_addin, built_for
from xl_usefx.hosts.excel.ribbon import HELP_TAG, tags
from xl_usefx.version import VERSION

# In a process of its own, since oletools warns as it loads and sets up logging.
OLEVBA = """
import sys
from oletools.olevba import VBA_Parser
for _file, _stream, _name, code in VBA_Parser(sys.argv[1]).extract_macros():
    print(code)
"""


def test_oletools_finds_every_wrapper_with_its_arguments_and_every_module(xlam, modules):
    code = subprocess.run(
        [sys.executable, "-c", OLEVBA, xlam], capture_output=True, text=True, check=True
    ).stdout
    for function in FUNCTIONS.values():
        (parameters,) = re.findall(
            rf"^Public Function {function.name}\((.*)\) As Variant$", code, re.MULTILINE
        )
        names = re.findall(r"Optional (\w+?)_? As Variant", parameters)
        assert names == [argument.name for argument in function.arguments]
    assert sorted(re.findall(r'VB_Name = "(\w+)"', code)) == sorted(modules)


@pytest.mark.parametrize(
    "constants",
    [{}, {"Win64": False}, {"Win64": False, "VBA7": False}, {"Mac": True, "Win64": False}],
    ids=str,
)
@pytest.mark.slow
def test_static_analysis_finds_nothing(xlam, constants):
    environment = ConditionalCompilationEnvironment(compiler_constants=constants)
    found = analyze_workbook(xlam, conditional_compilation=environment)
    assert "UsefxFunctions" in found
    assert [(module, each.message) for module, diagnostics in found.items() for each in diagnostics] == []


def test_the_package_is_sound(xlam):
    assert check_file(xlam).ok


def test_the_source_is_within_vba_s_limits(modules):
    for source in modules.values():
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023
        assert max(statement.count(" _\r\n") for statement in re.split(r"(?<! _)\r\n", source)) <= 24


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_function_s_name_is_legal_and_free(function, modules):
    name = function.name
    assert re.fullmatch(r"[A-Z][A-Z0-9_]*", name)
    assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*(C\d*)?(_.*)?|C\d*", name), "it reads as a cell's address"
    assert not is_excel_function(name)
    assert name.lower() not in {*RESERVED_IDENTIFIERS, *map(str.lower, modules)}
    declarations = re.findall(rf"\b(?:Function|Sub|Const|Public) {name}\b", "".join(modules.values()), re.I)
    assert len(declarations) == 1
    assert sum(len(argument.name) + 2 for argument in function.arguments) < 255, "too long for the wizard"


def test_nothing_that_a_cell_or_a_shape_can_name_writes_a_file_or_a_cell(modules):
    plain = {name: source for name, source in modules.items() if "Attribute VB_Base" not in source}
    code = "".join(plain.values())
    assert re.findall(r"^\w* ?Sub (.*)\r", code, re.MULTILINE) == [
        "UsefxPress(ByVal control As IRibbonControl)",
        "UsefxCatchUp()",
    ]
    assert re.findall(r"\.Ask\(([^,]*)", code) == ['"formula"']
    assert re.findall(r"New (Usefx\w+)", code) == ["UsefxPython", "UsefxWatcher", "UsefxButtons"]
    assert [name for name, source in plain.items() if "Option Private Module" not in source] == [
        "UsefxFunctions"
    ]


def test_every_button_of_the_ribbon_has_its_macro(xlam):
    with ZipFile(xlam) as package:
        relationships = ElementTree.fromstring(package.read("_rels/.rels"))
        (target,) = [
            each.get("Target") for each in relationships if each.get("Type").endswith("ui/extensibility")
        ]
        ribbon = ElementTree.fromstring(package.read(target))
    ids = [each.get("id") for each in ribbon.iter() if each.get("id")]
    assert len(ids) == len(set(ids))
    buttons = {each.get("tag"): each.get("onAction") for each in ribbon.findall(".//{*}button")}
    assert buttons == dict.fromkeys([*tags(), HELP_TAG], "UsefxPress")


def test_it_tells_what_it_was_built_for(xlam, python):
    build = built_for(xlam.read_bytes())
    xlwings = metadata.version("xlwings")
    assert (build.python, build.version, build.xlwings_version) == (python, VERSION, xlwings)
    assert build.dlls == tuple(python.parent.parent / f"xlwings{bits}-{xlwings}.dll" for bits in (32, 64))


def test_the_dll_is_declared_as_xlwings_own_vba_declares_it(modules):
    def declared(source):
        found = re.findall(r'Function XLPyDLLActivateAuto Lib "(.*?)" \((.*)\) As Long', source)
        return {(dll, *re.findall(r"(ByRef|ByVal) \w+ As (\w+)", parameters)) for dll, parameters in found}

    theirs = Path(metadata.distribution("xlwings").locate_file("xlwings/xlwings.bas")).read_text("latin-1")
    assert len(declared(theirs)) == 2
    assert declared(modules["UsefxPython"]) == declared(theirs)


def test_outside_a_virtual_environment_the_dlls_are_beside_python():
    assert built_for(build_addin(Path("/Python311/python.exe"))).dlls[0].parent == Path("/Python311")


def test_builds_are_identical(xlam, python):
    assert build_addin(python) == xlam.read_bytes()


def test_a_python_whose_name_would_split_the_command_is_refused():
    with refused("python-name"):
        build_addin(Path("/env/Scripts/my python.exe"))


def test_other_files_are_not_taken_for_the_addin(xlam, tmp_path):
    with ExcelFile.create_new(tmp_path / "other.xlam") as other:
        other.vba_project().add_module("UsefxConstants", "Option Explicit\r\n")
        other.save()
    empty = BytesIO()
    ZipFile(empty, "w").close()
    for content in (b"", xlam.read_bytes()[:5000], empty.getvalue(), (tmp_path / "other.xlam").read_bytes()):
        with refused("addin-damaged"):
            built_for(content)


def test_building_and_checking_do_not_load_xlwings():
    code = "import sys, xl_usefx.hosts.excel.checks; sys.exit('xlwings' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
