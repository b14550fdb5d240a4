"""Bring the catalogues up to date with the messages in the source: python run.py catalogues

A translation whose English has changed is kept, and marked "fuzzy" until someone has checked it.
"""

import ast
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from xl_usefx.cli import usefx
from xl_usefx.cli.help import help_texts
from xl_usefx.functions import FUNCTIONS
from xl_usefx.lambdas.names import help_messages
from xl_usefx.languages.catalogues import ENGLISH, FOLDER, LANGUAGES
from xl_usefx.messages import Message, leaves
from xl_usefx.reading.plan.settings import SETTINGS

PACKAGE = Path(__file__).parent.parent / "xl_usefx"
OTHERS = [language for language in LANGUAGES if language != ENGLISH]
HEADER = """# The texts of xl_usefx. The translations are model-written, and no native speaker has checked them.
# To correct one, see docs/languages.md. Keep each {placeholder}, setting and command just as it is."""


def message_calls():
    return [
        (path.relative_to(PACKAGE).as_posix(), node)
        for path in sorted(PACKAGE.rglob("*.py"))
        for node in sorted(
            (
                node
                for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Message", "bad_input")
            ),
            key=lambda node: (node.lineno, node.col_offset),
        )
    ]


def in_source():
    """By code: the file that first uses it, and its English forms."""
    found = {}
    for file, call in message_calls():
        code, *forms = (argument.value for argument in call.args)
        found.setdefault(code, (file, tuple(forms)))
    for setting in SETTINGS.values():
        found[setting.help.code] = ("reading/plan/settings.py", (setting.help.parts[1],))
    for message in help_messages().values():
        found[message.code] = ("lambdas/names.py", (str(message),))
    functions = (each.help for function in FUNCTIONS.values() for each in (function, *function.arguments))
    for file, texts in (("cli/help.py", help_texts(usefx)), ("functions/declaration.py", functions)):
        for message in (message for text in texts for message in leaves(text, Message)):
            found.setdefault(message.code, (file, (message.parts[1],)))
    return found


def read(language):
    path = FOLDER / f"{language}.po"
    if not path.exists():
        return Catalog(language)
    with path.open("rb") as file:
        return read_po(file, language)


def updated(language):
    earlier = read(language)
    by_code = {entry.context: entry for entry in earlier if entry.id}
    catalog = Catalog(language, header_comment=HEADER, project="xl_usefx", fuzzy=False)
    catalog.mime_headers = [
        ("Plural-Forms", f"nplurals=2; plural=({'n > 1' if language == 'fr' else 'n != 1'});")
    ]
    for code, (file, forms) in in_source().items():
        english = forms if len(forms) > 1 else forms[0]
        entry = catalog.add(english, ("", "") if len(forms) > 1 else "", [(file, None)], context=code)
        if (old := by_code.get(code)) and old.pluralizable == entry.pluralizable and any(old.string or ""):
            entry.string, entry.user_comments = old.string, old.user_comments
            if old.fuzzy or old.id != english:
                entry.flags.add("fuzzy")
        entry.flags.discard("python-format")
    return catalog


def write(catalog):
    path = FOLDER / f"{catalog.locale}.po"
    with path.open("wb") as file:
        write_po(file, catalog, width=0, include_lineno=False)
    # Dates, and the names of people and programs, would only change from run to run.
    kept = ("Language:", "Plural-Forms", "MIME", "Content-")
    head, _, body = path.read_text(encoding="utf-8").partition("\n\n")
    lines = [line for line in head.splitlines() if not line.startswith('"') or line[1:].startswith(kept)]
    path.write_text("\n".join([*lines, "", body.rstrip(), ""]), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for each in OTHERS:
        write(updated(each))
