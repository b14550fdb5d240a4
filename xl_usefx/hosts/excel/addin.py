"""Building the .xlam with no Excel present, and reading back what one was built for."""

import re
from importlib.resources import files
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import quoteattr
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from pyopenvba import ExcelFile, VBAModuleKind

from xl_usefx.functions import FUNCTIONS
from xl_usefx.hosts.excel.generated_vba import (
    build_in,
    buttons_module,
    catalogue_module,
    constants_module,
    messages_module,
    wrappers_module,
)
from xl_usefx.hosts.excel.installation import Build, build_for
from xl_usefx.hosts.excel.ribbon import BUTTONS, HELP_TAG
from xl_usefx.messages import Message, bad_input, worded

# Workbooks store this name in their links, so it can never change.
ADDIN_FILE_NAME = "xl_usefx.xlam"

_SOURCES = files("xl_usefx.hosts.excel.vba")
_CONSTANTS = "UsefxConstants"
_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_RELATIONSHIP = (
    f'<Relationship Id="ribbon" Target="{_RIBBON_PART}" '
    'Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"/>'
)


def build_addin(python: Path) -> bytes:
    """The add-in that starts `python`, which must hold the running versions of xl_usefx and xlwings.

    Its ribbon and boxes are in the language that is being spoken.
    """
    modules = _modules(build_for(python))
    try:
        with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as folder:
            draft = Path(folder, ADDIN_FILE_NAME)
            with ExcelFile.create_new(draft) as book:
                _fill(book, modules)
                book.save()
            return _with_ribbon(draft.read_bytes())
    except OSError as error:
        raise bad_input(
            "addin-not-built", "The add-in cannot be built ({why}). Free some disk space.", why=error.strerror
        ) from None


def built_for(xlam: bytes) -> Build:
    """The interpreter, versions and DLLs that are written into an add-in."""
    with TemporaryDirectory(prefix="usefx-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, ADDIN_FILE_NAME)
        copy.write_bytes(xlam)
        try:
            with ExcelFile(copy) as book:
                build = build_in(book.get_module(_CONSTANTS))
        except Exception:  # a damaged zip or VBA project fails in many ways
            build = None
    if build is None:
        raise bad_input(
            "addin-damaged",
            "{file} is damaged, or is not xl_usefx's add-in. Install it again.",
            file=ADDIN_FILE_NAME,
        )
    return build


def _modules(build: Build) -> dict[str, str]:
    """VBA source by file name."""
    written = {
        file.name: file.read_text("ascii")
        for file in _SOURCES.iterdir()
        if file.name.endswith((".bas", ".cls"))
    }
    # A Declare takes its library as a literal, not as a constant.
    dll_32, dll_64 = (dll.name for dll in build.dlls)
    written["UsefxPython.cls"] = written["UsefxPython.cls"].format(dll_32=dll_32, dll_64=dll_64)
    return {
        **dict(sorted(written.items())),
        "UsefxFunctions.bas": wrappers_module(FUNCTIONS.values()),
        "UsefxCatalogueData.bas": catalogue_module(FUNCTIONS.values()),
        "UsefxButtonData.bas": buttons_module(),
        "UsefxMessages.bas": messages_module(),
        f"{_CONSTANTS}.bas": constants_module(build),
    }


def _fill(book: ExcelFile, modules: dict[str, str]) -> None:
    project = book.vba_project()
    project.delete_module("Module1")
    for file_name, text in modules.items():
        name, suffix = file_name.split(".")
        source = text.replace("\n", "\r\n")
        if name in book.module_names():
            book.set_module(name, source)
        else:
            project.add_module(
                name, source, kind=VBAModuleKind.standard if suffix == "bas" else VBAModuleKind.other
            )


def _with_ribbon(xlam: bytes) -> bytes:
    with ZipFile(BytesIO(xlam)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    end = b"</Relationships>"
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(end, _RIBBON_RELATIONSHIP.encode() + end)
    parts[_RIBBON_PART] = _ribbon().encode()
    parts["docProps/core.xml"] = (_SOURCES / "properties.xml").read_text("utf-8").encode()
    content = BytesIO()
    with ZipFile(content, "w") as package:
        for name, part in parts.items():
            package.writestr(ZipInfo(name), part, ZIP_DEFLATED)  # with no date, so that builds are identical
    return content.getvalue()


def _ribbon() -> str:
    controls = []
    for name, button in BUTTONS.items():
        looks = {"imageMso": button.image, "size": "large"}
        items = "".join(_button(f"{name}/{choice}", choice, tip) for choice, tip in button.choices().items())
        if items:
            controls.append(f"<menu {_attributes(name, button.label, button.tip, **looks)}>{items}</menu>")
        else:
            controls.append(_button(name, button.label, button.tip, **looks))
    tip = Message("button-help-tip", "Show every formula and its arguments. It needs no internet.")
    controls.append(_button(HELP_TAG, Message("button-help", "Help"), tip, imageMso="Help", size="large"))
    label = quoteattr(worded(Message("ribbon-group", "Life tables")))
    return (_SOURCES / "ribbon.xml").read_text("utf-8").format(label=label, buttons="\n".join(controls))


def _button(tag: str, label: str, tip: str, **looks: str) -> str:
    return f"<button {_attributes(tag, label, tip, onAction='UsefxPress', **looks)}/>"


def _attributes(tag: str, label: str, tip: str, **others: str) -> str:
    given = {"id": "Usefx_" + re.sub(r"\W", "_", tag), "tag": tag, "label": label, "supertip": tip, **others}
    return " ".join(f"{name}={quoteattr(worded(value))}" for name, value in given.items())
