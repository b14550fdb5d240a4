"""What was written against a release still works. Nothing that this file says of one is ever edited."""

import hashlib
import inspect
import json
from copy import deepcopy
from pathlib import Path

import click
import pytest

import xl_usefx
from tests.test_public_surface import parameters, surface
from xl_usefx import models
from xl_usefx.cli import usefx
from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.samples import example_values

TEXT = (Path(__file__).parent / "public_surface_of_1_0.json").read_text(encoding="utf-8")
RELEASED = json.loads(TEXT)

# What that copy does not record.
CONSTRUCTORS = {
    xl_usefx.LifeTable: "counts [exposure] [confidence]",
    xl_usefx.Counts: "statuses leaving late",
    models.Beta: "a b",
    models.Points: "shares risks [losses]",
    models.Triangular: "peak",
}
PYTHON_DEFAULTS = {
    **dict.fromkeys(("settings", "weight", "entry", "by", "at")),
    **dict.fromkeys(("effectiveness", "months", "unprotected_months"), 0),
    "exposure": "whole",
    "sample": "stochastic",
    "seed": 1966,
    "spread": "equal",
    "standard": 0.01,
}
FORMULA_DEFAULTS = {
    **dict.fromkeys(("effectiveness", "months", "unprotected_months", "lost_share"), 0),
    "confidence": 0.95,
    "first_month": 1,
    "layout": "summary",
    "month": 12,
    "sample": "stochastic",
    "spread": "equal",
    "statistic": "mean",
    "unit": "months",
}
METHODS = {"FECUNDABILITY_FIT": "likelihood", "PEARL_SAMPLING": "exact"}
COMMAND_DEFAULTS = {
    ("demo", "folder"): "usefx-demo",
    ("rates", "--format"): "table",
    ("template", "--page"): "a4",
}
REQUIRED = {
    "rates": ["files"],
    "report": ["files", "-o"],
    "check": ["files"],
    "template": ["name", "-o"],
    "addin": ["program", "-o"],
    "offline": ["folder"],
}


def arguments_kept(old, new):
    """The old arguments are in their places, and any others follow them and are optional."""
    old, new = ([word for word in text.split() if word != "keywords"] for text in (old, new))
    in_place = all(now in (then, f"[{then}]") for then, now in zip(old, new, strict=False))
    return len(new) >= len(old) and in_place and all(word.startswith("[") for word in new[len(old) :])


def python_kept(old, new):
    return arguments_kept(old, new) and ("keywords" in new or "keywords" not in old)


def words_kept(old, new):
    return set(old.split()) <= set(new.split())


def choices_kept(old, new):
    """No choices means that any value is taken."""
    return not new or set(old.split("|")) <= set(new.split("|"))


def setting_kept(old, new):
    (old_choices, _, old_default), (choices, _, default) = old.partition("= "), new.partition("= ")
    return default == old_default and choices_kept(old_choices.strip(), choices.strip())


def command_kept(old, new):
    def choices_by_name(text):
        words = (word.partition("=") for word in text.split())
        return {name: choices for names, _, choices in words for name in names.split("/")}

    old, new = choices_by_name(old), choices_by_name(new)
    old_places, places = ([name for name in each if not name.startswith("-")] for each in (old, new))
    kept = all(name in new and choices_kept(choices, new[name]) for name, choices in old.items())
    return kept and places[: len(old_places)] == old_places


KEPT = {
    "functions": arguments_kept,
    "table headings": str.__eq__,
    "settings": setting_kept,
    "parts": words_kept,
    "statuses": words_kept,
    "commands": command_kept,
    "csv columns": str.__eq__,
    "templates": words_kept,
    "names stored in workbooks": words_kept,
    "python": python_kept,
}


def breaks(today, released=RELEASED):
    found = []
    for part, old in released.items():
        kept, new = KEPT[part], today[part]
        if isinstance(old, str):
            found += [] if kept(old, new) else [(part, None)]
        else:
            found += [(part, name) for name in old if name not in new or not kept(old[name], new[name])]
    return found


def test_the_copy_is_the_one_released():
    released = "3f9668606b48d05238cf5abc3a3d7210b3fcc01358de938a0a3cd8e50bfb389a"
    assert hashlib.sha256(TEXT.encode()).hexdigest() == released


def test_all_that_1_1_released_is_still_there():
    text = (Path(__file__).parent / "public_surface_of_1_1.json").read_text(encoding="utf-8")
    released = "efb15c8a02fe997a8afd88fb0ed38665694c000e30e815a494004af26ecb0d86"
    assert hashlib.sha256(text.encode()).hexdigest() == released
    assert breaks(surface(), json.loads(text)) == []


def test_all_that_1_0_released_is_still_there():
    assert breaks(surface()) == []
    assert [each for each, old in CONSTRUCTORS.items() if not arguments_kept(old, parameters(each))] == []


@pytest.mark.parametrize(
    ("part", "name", "old", "new", "is_break"),
    [
        ("functions", "TALLY", "[settings]", "[settings] [more]", False),
        ("functions", "TALLY", "[settings]", "[settings] more", True),
        ("functions", "TALLY", "[where]", "[more] [where]", True),
        ("functions", "TALLY", "[where]", "where", True),
        ("functions", "TALLY", " [settings]", "", True),
        ("python", "read_rows", " keywords", "", True),
        ("table headings", "CLASSIFY", "month", "month, more", True),
        ("settings", "exposure", "whole", "whole|more", False),
        ("settings", "exposure", "|whole", "", True),
        ("settings", "exposure", "= half", "= whole", True),
        ("settings", "sheet", "= None", "one|two = None", True),
        ("commands", "rates", "json", "json|more --more", False),
        ("commands", "rates", "|json", "", True),
        ("commands", "report", "-o/", "", True),
        ("commands", "report", "files", "more files", True),
    ],
)
def test_a_break_is_told_from_an_addition(part, name, old, new, is_break):
    changed = deepcopy(RELEASED)
    changed[part][name] = changed[part][name].replace(old, new)
    assert changed != RELEASED
    assert breaks(changed) == [(part, name)] * is_break


def optional(arguments):
    return [word.strip("[]") for word in arguments.split() if word.startswith("[")]


def test_defaults_in_python():
    for name, arguments in RELEASED["python"].items():
        function = getattr(models if "." in name else xl_usefx, name.removeprefix("models."))
        for argument in optional(arguments):
            default = inspect.signature(function).parameters[argument].default
            assert default == PYTHON_DEFAULTS[argument], (name, argument)
    table = xl_usefx.LifeTable(xl_usefx.tally([1], [0], ["user"]))
    assert (table.exposure, table.confidence) == ("half", 0.95)


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_defaults_in_formulas(name):
    function, arguments = FUNCTIONS[name], RELEASED["functions"][name]
    defaults = FORMULA_DEFAULTS | {"method": METHODS.get(name)}
    required = example_values(function)[: len(arguments.split()) - len(optional(arguments))]
    omitted = function.for_cells(required)
    assert not str(omitted[0][0]).startswith("#USEFX")
    assert repr(function.for_cells([*required, *map(defaults.get, optional(arguments))])) == repr(omitted)


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_a_command_has_its_defaults_and_requires_nothing_new(name):
    command = usefx.commands[name]
    given = {each.opts[0]: each for each in command.params}
    assert {flag for flag, each in given.items() if each.required} <= set(REQUIRED.get(name, ()))
    for (owner, flag), default in COMMAND_DEFAULTS.items():
        assert owner != name or str(given[flag].get_default(click.Context(command))) == default
