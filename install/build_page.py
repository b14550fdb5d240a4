"""Build the one HTML file that holds the whole product: python run.py page -o usefx.html

It needs Node.js, and the internet once.
"""

import argparse
import gzip
import hashlib
import html
import json
import re
import sys
from base64 import b64encode
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory
from zipfile import ZipFile, ZipInfo

from install.page_packages import LOCK, Package, cache, licences, packages, program, run
from xl_usefx.errors import UsefxError
from xl_usefx.hosts.page.texts import TEXTS, texts_in
from xl_usefx.languages.catalogues import LANGUAGES
from xl_usefx.messages import in_language
from xl_usefx.output import write_whole
from xl_usefx.version import VERSION
from xl_usefx.workbooks.demo import write_demo

Files = dict[str, bytes]

ROOT = Path(__file__).resolve().parent.parent
WEB = ROOT / "xl_usefx" / "hosts" / "page" / "web"
MOST_BYTES = 20_000_000
_SCRIPTS = (
    "elements.js",
    "python.js",
    "check.js",
    "results.js",
    "main.js",
)  # each needs only those before it
_RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_NOT_NEEDED = re.compile(
    r".*\.(dist-info/.*|pyi|pxd|h|a|c|pc|ini|pyc)|.*/(tests|doc)/.*|pydoc_data/.*|olefile/olefile2\.py"
    r"|numpy/(f2py|fft|testing|_pyinstaller|random/_examples)/.*|numpy/_core/_\w+_tests\..*"
    rf"|babel/locale-data/(?!(root|en_US|en_US_POSIX|{'|'.join(LANGUAGES)})\.dat).*"
    r"|xl_usefx/(cli|installing|hosts/(excel|calc|desktop|page/web))/.*"
)
# Compiling is most of the time that Python takes to import, so the page holds only compiled modules. They must be
# compiled by the Python that is to run them.
_COMPILING = """
import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ env: { PYTHONOPTIMIZE: process.argv[2], PYTHONNODEBUGRANGES: "1" } });
python.mountNodeFS("/source", "source");
process.exitCode = python.runPython(`
import compileall, py_compile
int(not compileall.compile_dir("/source", quiet=1, legacy=True, stripdir="/source", force=True,
                               invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH))
`);
"""


def compiled(files: Files, pyodide: Package, optimise: int = 2) -> Files:
    """The files that are needed, with each module as bytecode. By default it has no docstrings, to save room."""
    files = {name: content for name, content in files.items() if not _NOT_NEEDED.fullmatch(name)}
    modules = {f"source/{name}": content for name, content in files.items() if name.endswith(".py")}
    with TemporaryDirectory(prefix="usefx-") as folder:
        for name, content in (modules | pyodide.files | {"compiling.mjs": _COMPILING.encode()}).items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(content)
        run([program("node"), "compiling.mjs", str(optimise)], Path(folder))
        return dict(
            (f"{name}c", Path(folder, "source", f"{name}c").read_bytes())
            if name.endswith(".py")
            else (name, content)
            for name, content in files.items()
        )


def packed(files: Files) -> bytes:
    """As worker.js unpacks it: a line of JSON with each name and size, and then the contents."""
    index = json.dumps([[name, len(content)] for name, content in files.items()])
    return gzip.compress(b"".join([index.encode(), b"\n", *files.values()]), mtime=0)


def their_part(pinned: dict[str, Package]) -> bytes:
    """Python and the libraries. A name that starts with / is a file for Python to see."""
    pyodide, library = pinned["pyodide"], BytesIO()
    with ZipFile(BytesIO(pyodide.files["python_stdlib.zip"])) as standard, ZipFile(library, "w") as stored:
        sources = {name: standard.read(name) for name in standard.namelist() if not name.endswith("/")}
        for name, content in compiled(sources, pyodide).items():
            stored.writestr(ZipInfo(name), content)
    wheels = {n: c for each in pinned.values() if each.client == "pip" for n, c in each.files.items()}
    files = {name: pyodide.files[name] for name in _RUNTIME} | {"python_stdlib.zip": library.getvalue()}
    return packed(files | {f"/{name}": content for name, content in compiled(wheels, pyodide).items()})


def our_files() -> Files:
    paths = sorted(path for path in (ROOT / "xl_usefx").rglob("*") if path.is_file())
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}
    files["xl_usefx/core/special.py"] = files.pop("xl_usefx/hosts/page/special.py")
    return files


def _kept(make: Callable[[], bytes]) -> bytes:
    """Their part takes a minute, and changes only with the packages and this file."""
    key = hashlib.sha256(LOCK.read_bytes() + Path(__file__).read_bytes() + repr(LANGUAGES).encode())
    path = cache() / f"compiled-{key.hexdigest()[:16]}"
    if not path.exists():
        for earlier in cache().glob("compiled-*"):
            earlier.unlink()
        write_whole(path, make())
    return path.read_bytes()


def _demo_register() -> bytes:
    with TemporaryDirectory(prefix="usefx-") as folder:
        write_demo(Path(folder))
        return Path(folder, "register.xlsx").read_bytes()


def script() -> str:
    """The modules as one plain script, which runs before the rest of the file is read."""
    sources = "\n".join((WEB / name).read_text("utf-8") for name in _SCRIPTS)
    return '"use strict";\n{\n' + re.sub(r"(?m)^import [^;]*;\n|^export ", "", sources) + "}\n"


def policy(code: str, style: str) -> str:
    """No source is an address, so the browser refuses every request. The worker inherits this."""

    def hashed(text: str) -> str:
        return f"'sha256-{b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"

    return (
        f"default-src 'none'; script-src {hashed(code)} data: 'wasm-unsafe-eval'; worker-src data:; "
        f"style-src {hashed(style)}; img-src data:; base-uri 'none'; form-action 'none'"
    )


def page(parts: list[bytes], demo: bytes, notices: list[tuple[str, str]]) -> str:
    code, style = script(), (WEB / "page.css").read_text("utf-8")
    built = {
        "texts": {language: texts_in(language) for language in LANGUAGES},
        "worker": b64encode((WEB / "worker.js").read_bytes()).decode(),
        "demo": b64encode(demo).decode(),
    }
    return Template((WEB / "page.html").read_text("utf-8")).substitute(
        policy=policy(code, style),
        style=style,
        script=code,
        version=VERSION,
        built=json.dumps(built, ensure_ascii=False).replace("<", "\\u003c"),
        languages="".join(
            f'<option value="{key}" lang="{key}">{name}</option>' for key, name in LANGUAGES.items()
        ),
        too_old="".join(
            f'<p lang="{key}">{html.escape(in_language(TEXTS["tooOld"], key))}</p>' for key in LANGUAGES
        ),
        licences=html.escape(
            "\n\n\n".join(f"{title}\n{'=' * len(title)}\n\n{text}" for title, text in notices)
        ),
        parts=" ".join(b64encode(part).decode() for part in parts),
    )


def build() -> bytes:
    pinned = packages()
    ours = {f"/{name}": content for name, content in compiled(our_files(), pinned["pyodide"], 0).items()}
    notices = [(f"xl_usefx {VERSION}", (ROOT / "LICENSE").read_text("utf-8")), *licences(pinned)]
    content = page([_kept(lambda: their_part(pinned)), packed(ours)], _demo_register(), notices).encode()
    if len(content) > MOST_BYTES:
        raise UsefxError(
            f"The page would be {len(content) / 1e6:.1f} MB, and may be {MOST_BYTES / 1e6:g} MB."
        )
    return content


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py page", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("dist/usefx.html"))
    output: Path = parser.parse_args().output
    try:
        if output.suffix.lower() not in (".html", ".htm"):
            raise UsefxError("The output's name must end in .html.")
        print("Building. The first time takes about two minutes.", file=sys.stderr)
        content = build()
        output.parent.mkdir(parents=True, exist_ok=True)
        write_whole(output, content)
    except (UsefxError, OSError) as error:
        sys.exit(str(error))
    print(f"Wrote {output}: {len(content) / 1e6:.1f} MB, SHA-256 {hashlib.sha256(content).hexdigest()}")


if __name__ == "__main__":
    main()
