"""What workbooks and programs depend on. public_surface.json may gain entries, and never lose or move one."""

import inspect
import json
from pathlib import Path

import click

import xl_usefx
from tests.registers import register
from xl_usefx import functions, models
from xl_usefx.cli import rate_formats, usefx
from xl_usefx.cli.templates import ALL_TEMPLATES
from xl_usefx.core.statuses import STATUSES
from xl_usefx.functions.samples import example_values
from xl_usefx.hosts.calc import names as calc
from xl_usefx.hosts.excel.addin import ADDIN_FILE_NAME
from xl_usefx.reading.plan.settings import SETTINGS, Settings
from xl_usefx.reading.vocabulary.headings import ROLES

PINNED = json.loads((Path(__file__).parent / "public_surface.json").read_text(encoding="utf-8"))


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return " ".join(f"[{each.name}]" if each.default is not each.empty else each.name for each in found)


def flags(command):
    words = []
    for parameter in command.params:
        choices = f"={'|'.join(parameter.type.choices)}" if isinstance(parameter.type, click.Choice) else ""
        words.append("/".join(parameter.opts) + choices)
    return " ".join(words)


def headings():
    answers = {name: each.for_cells(example_values(each)) for name, each in functions.FUNCTIONS.items()}
    answers["LIFETABLE potter"] = functions.LIFETABLE(register(), "potter")
    answers["LIFETABLE tietze"] = functions.LIFETABLE(register(), "tietze")
    tables = {name: ", ".join(rows[0]) for name, rows in answers.items() if len(rows) > 1}
    return tables | {
        f"{name} rows": ", ".join(row[0] for row in answers[name])
        for name in ("FECUNDABILITY_FIT", "PEARL_SAMPLING")
    }


def surface():
    exported = {name: getattr(xl_usefx, name) for name in xl_usefx.__all__}
    exported |= {f"models.{name}": getattr(models, name) for name in models.__all__}
    return {
        "functions": {name: parameters(each.call) for name, each in functions.FUNCTIONS.items()},
        "table headings": headings(),
        "settings": {
            name: f"{'|'.join(each.choices)} = {getattr(Settings(), name)}".strip()
            for name, each in SETTINGS.items()
        },
        "parts": " ".join(ROLES),
        "statuses": " ".join(STATUSES),
        "commands": {name: flags(command) for name, command in usefx.commands.items()},
        "csv columns": " ".join(rate_formats.COLUMNS),
        "templates": " ".join(ALL_TEMPLATES),
        "names stored in workbooks": f"{ADDIN_FILE_NAME} {calc.IDENTIFIER} {calc.SERVICE}",
        "python": {
            name: parameters(each) if inspect.isfunction(each) else "" for name, each in exported.items()
        },
    }


def test_the_surface_is_as_pinned():
    assert surface() == PINNED


def test_the_documented_attributes_are_there():
    study = xl_usefx.read_rows(register(["e", "IUD", "soon"]), strict=False)
    table = study.life_table()
    documented = [
        (study, "where by counts life_table kind cutoff settings reading"),
        (study.reading, "account problems warnings"),
        (study.reading.account, "read counted set_aside left_out"),
        (study.reading.problems[0], "place rows column values fault remedy treatment"),
        (study.counts(), "statuses reasons months women leaving entering stopping of"),
        (table, "continuation net gross median exposed months"),
        (table.continuation(), "rate se lower upper entering events at"),
        (table.continuation().at(1), "rate se lower upper entering events known unstable held_back"),
    ]
    assert [name for holder, names in documented for name in names.split() if not hasattr(holder, name)] == []
    assert parameters(xl_usefx.LifeTable) == "counts [exposure] [confidence]"
