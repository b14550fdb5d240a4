"""Made-up clinics as files."""

import csv

from benchmarks.districts import made_up_clinic
from xl_usefx import read_files
from xl_usefx.messages import Message, leaves
from xl_usefx.workbooks.district.share import share_bytes

NAMES = ("Palm", "Teak", "Neem", "Acacia", "Baobab", "Cedar", "Mango", "Olive")


def without(rows, *headings):
    return [
        [cell for cell, heading in zip(row, rows[0], strict=True) if heading not in headings] for row in rows
    ]


def clinic(seed, **how):
    """Every clinic numbers its women alike, and has no column for its own name."""
    return without(made_up_clinic(seed, **how), "Clinic")


def write(path, rows):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def send(register, folder, name=None, **settings):
    folder.mkdir(exist_ok=True)
    path = folder / (name or f"{register.stem} share.xlsx")
    path.write_bytes(share_bytes(read_files(register, strict=False, **settings)))
    return path


def codes(*texts):
    """Of every message in some texts, at any depth."""
    found = set()
    for message in (message for text in texts for message in leaves(text, Message)):
        found |= {message.code, *codes(*message.facts.values())}
    return found
