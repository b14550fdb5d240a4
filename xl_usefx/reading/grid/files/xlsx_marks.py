"""What an .xlsx sheet shows beyond its values: cells that are struck through, and notes."""

import re
from collections.abc import Callable

from xl_usefx.reading.grid.cells import Place
from xl_usefx.reading.grid.files.archive import Archive
from xl_usefx.reading.grid.files.xlsx_cells import place_of

_ADDRESS = re.compile(rb"""\sr=["']([^"']*)""")
# Excel keeps each threaded comment as a note too, after a paragraph about older versions of Excel.
_PREAMBLE = re.compile(r"\A\[.*?linkid=870924\s*[^:\n]*:", re.DOTALL)


def struck_search(archive: Archive, main_part: str) -> Callable[[bytes], list[Place]]:
    """What finds the struck cells in a sheet's XML. It does not look at all where no style is struck."""
    part = next(iter(archive.links(main_part, "styles").values()), "")
    numbers = []
    if part in archive and any(b"strike" in block for block in archive.blocks(part)):
        styles = archive.xml(part)
        fonts = {
            str(number)
            for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
            if any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))
        }
        formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        numbers = [b"%d" % number for number, style in formats if style.get("fontId") in fonts]
    if not numbers:
        return lambda _: []
    cells = re.compile(rb"""<c\s[^>]*?\bs=["'](?:%b)["'][^>]*(?<!/)>""" % b"|".join(numbers))
    return lambda xml: [place_of(found[1]) for tag in cells.findall(xml) if (found := _ADDRESS.search(tag))]


def notes_on(archive: Archive, sheet_part: str) -> dict[Place, str]:
    notes = {}
    for part in archive.links(sheet_part, "comments").values() if archive.has_links(sheet_part) else ():
        if part not in archive:
            continue
        comments = archive.xml(part)
        authors = {author.text for author in comments.iterfind("{*}authors/{*}author")}
        for note in comments.iterfind("{*}commentList/{*}comment"):
            text = "".join(run.text or "" for run in note.iterfind(".//{*}t"))
            author, _, rest = text.partition(":")
            text = rest if author in authors else text
            notes[place_of(note.attrib["ref"].partition(":")[0].encode())] = _PREAMBLE.sub("", text)
    return notes
