"""Imports point one way."""

import ast
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "xl_usefx"
BELOW = {
    "cli": {
        "installing",
        "lambdas",
        "hosts",
        "functions",
        "workbooks",
        "clinic",
        "district",
        "research",
        "study",
        "reading",
        "core",
    },
    "installing": {
        "hosts",
        "functions",
        "workbooks",
        "clinic",
        "district",
        "research",
        "study",
        "reading",
        "core",
    },
    "hosts": {
        "lambdas",
        "functions",
        "workbooks",
        "clinic",
        "district",
        "research",
        "study",
        "reading",
        "core",
    },
    "lambdas": {
        "example",
        "functions",
        "workbooks",
        "clinic",
        "district",
        "research",
        "study",
        "reading",
        "core",
    },
    "example": {"functions", "workbooks", "clinic", "district", "research", "study", "reading", "core"},
    "functions": {"clinic", "district", "research", "study", "reading", "core"},
    "workbooks": {"clinic", "district", "research", "study", "reading", "core"},
    "clinic": {"study", "reading", "core"},
    "district": {"study", "reading", "core"},
    "research": {"study", "reading", "core"},
    "study": {"reading", "core"},
    "reading": {"core"},
    "core": set(),
}
FOUNDATION = ("errors", "languages", "libreoffice", "limits", "messages", "output", "seal", "version")


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level <= 1, f"{path} reaches out of its package by a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names if not node.level)


@pytest.mark.parametrize("layer", BELOW)
def test_a_layer_imports_only_what_is_below_it(layer):
    used = {
        name[1]
        for path in (PACKAGE / layer).rglob("*.py")
        for name in imports_of(path)
        if name[0] == "xl_usefx" and name[1:]
    }
    assert used <= {layer, *BELOW[layer], *FOUNDATION}


def test_the_foundation_needs_only_the_standard_library_and_babel():
    paths = [
        path for name in FOUNDATION for path in (*PACKAGE.glob(f"{name}.py"), *PACKAGE.glob(f"{name}/*.py"))
    ]
    used = [name for path in paths for name in imports_of(path) if name[0] != "babel"]
    assert len(paths) >= len(FOUNDATION)
    assert [
        name for name in used if name[0] not in sys.stdlib_module_names and name[1] not in FOUNDATION
    ] == []


def test_the_core_is_numbers_alone():
    used = {name[0] for path in (PACKAGE / "core").rglob("*.py") for name in imports_of(path)}
    assert used - set(sys.stdlib_module_names) == {"numpy", "scipy", "xl_usefx"}
    assert not used & {"io", "os", "pathlib", "subprocess", "sys"}
