"""Started by pythonw.exe: [--language=CODE] [FILE...]. The files are those that were sent to it."""

from argparse import ArgumentParser
from pathlib import Path

from xl_usefx.hosts.desktop.dialogs import Dialogs
from xl_usefx.hosts.desktop.reporting import make_report
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import speaking

parser = ArgumentParser()
parser.add_argument("--language", choices=LANGUAGES, default=ENGLISH)
parser.add_argument("files", nargs="*", type=Path)
given = parser.parse_args()
with speaking(given.language):
    raise SystemExit(0 if make_report(given.files, Dialogs()) else 1)
