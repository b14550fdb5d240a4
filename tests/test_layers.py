"""Imports point one way."""

import ast
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "xl_usefx"
JOBS = {"clinic", "district", "research", "study", "reading", "core"}
BELOW = {
    "cli": {"installing", "lambdas", "hosts", "functions", "workbooks", *JOBS},
    "installing": {"hosts", "functions", "workbooks", *JOBS},
    "hosts": {"lambdas", "functions", "workbooks", *JOBS},
    "lambdas": {"example", "functions", "workbooks", *JOBS},
    "example": {"functions", "workbooks", *JOBS},
    "functions": JOBS,
    "workbooks": JOBS,
    "clinic": {"study", "reading", "core"},
    "district": {"study", "reading", "core"},
    "research": {"study", "reading", "core"},
    "study": {"reading", "core"},
    "reading": {"core"},
    "core": set(),
}
STEPS = {
    "grid": set(),
    "vocabulary": {"grid"},
    "plan": {"vocabulary", "grid"},
    "follow": {"episode_file", "plan", "vocabulary", "grid"},
    "infer": {"follow", "plan", "vocabulary", "grid"},
    "checks": {"follow", "plan", "vocabulary", "grid"},
    "alternatives": {"checks", "follow", "plan", "vocabulary", "grid"},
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


@pytest.mark.parametrize("step", STEPS)
def test_a_step_of_reading_imports_only_the_steps_before_it(step):
    paths = list((PACKAGE / "reading" / step).rglob("*.py"))
    used = {name[2] for path in paths for name in imports_of(path) if name[:2] == ["xl_usefx", "reading"]}
    assert paths
    assert used <= {step, *STEPS[step]}


def test_no_inner_package_keeps_logic_in_its_init():
    for path in PACKAGE.glob("*/**/__init__.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        assert not any(isinstance(node, ast.FunctionDef | ast.ClassDef) for node in ast.walk(tree)), path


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
