"""Building the .oxt from the functions' declarations. It needs neither LibreOffice nor its SDK."""

import json
from importlib.resources import files
from io import BytesIO
from pathlib import Path
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xl_usefx.functions import FUNCTIONS
from xl_usefx.functions.declaration import ERROR_MARK, Function
from xl_usefx.hosts.calc import extension
from xl_usefx.hosts.calc.names import IDENTIFIER, SERVICE
from xl_usefx.languages.catalogues import ENGLISH, LANGUAGES
from xl_usefx.messages import Message, in_language, sentences, spoken, worded
from xl_usefx.version import VERSION

_REQUIRED = Message("help-required", "Required.")
_JOB = f"{IDENTIFIER}.Opening"
_PACKAGE = "usefx_extension"
_OPENING_EVENTS = ("OnLoadFinished", "OnViewCreated")
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "usefx.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}


def build_addin(python: Path) -> bytes:
    """An .oxt whose formulas are answered by `python`, in which xl_usefx must be installed."""
    built = {
        "python": str(python.absolute()),
        "functions": list(FUNCTIONS),
        "service": SERVICE,
        "interface": f"{IDENTIFIER}.XFunctions",
        "job": _JOB,
        "error_mark": ERROR_MARK,
    }
    parts = {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "functions.idl": _interface(),
        "usefx.components": _components(),
        "CalcAddIns.xcu": _function_help(),
        "Jobs.xcu": _jobs(),
        "usefx.py": f"from {_PACKAGE}.component import g_ImplementationHelper\n",
        f"pythonpath/{_PACKAGE}/built.json": json.dumps(built, indent=1),
    }
    for module in files(extension).iterdir():
        if module.name.endswith(".py"):
            parts[f"pythonpath/{_PACKAGE}/{module.name}"] = module.read_text(encoding="utf-8")
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        for name, text in sorted(parts.items()):
            archive.writestr(ZipInfo(name), text, ZIP_DEFLATED)  # undated, so that builds are identical
    return content.getvalue()


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" '
        f'manifest:media-type="application/vnd.sun.star.{kind}"/>\n'
        for name, kind in _MEDIA_TYPES.items()
    )
    return f"""<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
{entries}</manifest:manifest>
"""


def _description() -> str:
    return f"""<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/>
<version value="{VERSION}"/>
<display-name><name lang="en">xl_usefx: contraceptive life tables</name></display-name>
</description>
"""


def _interface() -> str:
    """Calc fills in the document itself. Arguments are numbered, since their names may be words of IDL."""
    methods = ""
    for function in FUNCTIONS.values():
        arguments = "".join(f", [in] any argument{place}" for place in range(len(function.arguments)))
        document = "[in] com::sun::star::beans::XPropertySet document"
        methods += f"  sequence< sequence< any > > {function.name}({document}{arguments});\n"
    return f"module {IDENTIFIER} {{ interface XFunctions {{\n{methods}}}; }};\n"


def _components() -> str:
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/></implementation>\n'
        for name in (SERVICE, _JOB)
    )
    return f"""<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="./usefx.py">
{implementations}</component>
</components>
"""


def _function_help() -> str:
    functions = _set("AddInFunctions", *map(_help_for, FUNCTIONS.values()))
    return _configuration("CalcAddIns", _set("AddInInfo", _member(SERVICE, functions)))


def _help_for(function: Function) -> str:
    parameters = (
        _member(
            f"argument{place}",
            _in_english("DisplayName", argument.name),
            # Calc calls every argument optional that can be either a value or a range.
            _translated("Description", sentences("" if argument.optional else _REQUIRED, argument.help)),
        )
        for place, argument in enumerate(function.arguments)
    )
    return _member(
        function.name,
        _in_english("DisplayName", function.name),
        _translated("Description", function.help),
        _in_english("CompatibilityName", function.name),
        _property("Category", "Add-In"),
        _set("Parameters", *parameters),
    )


def _jobs() -> str:
    job = _member(
        _JOB, _property("Service", _JOB), _property("Context", "com.sun.star.sheet.SpreadsheetDocument")
    )
    # "fuse" leaves other extensions' jobs for the same event in place.
    events = (_member(event, _set("JobList", _member(_JOB)), how="fuse") for event in _OPENING_EVENTS)
    return _configuration("Jobs", _set("Jobs", job) + _set("Events", *events))


def _configuration(name: str, content: str) -> str:
    return (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:package="org.openoffice.Office" oor:name="{name}">\n{content}</oor:component-data>\n'
    )


def _set(name: str, *members: str) -> str:
    return f'<node oor:name="{name}">\n{"".join(members)}</node>\n'


def _member(name: str, *content: str, how: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{how}">\n{"".join(content)}</node>\n'


def _property(name: str, text: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(text)}</value></prop>\n'


def _in_english(name: str, text: str, **others: str) -> str:
    texts = {"en-US": text, **others}
    values = "".join(f'<value xml:lang="{code}">{escape(each)}</value>' for code, each in texts.items())
    return f'<prop oor:name="{name}">{values}</prop>\n'


def _translated(name: str, text: str) -> str:
    """In the language that was chosen. If that is English, Calc takes the language of its own menus."""
    others = [code for code in LANGUAGES if code != ENGLISH and spoken() == ENGLISH]
    return _in_english(name, worded(text), **{code: in_language(text, code) for code in others})
