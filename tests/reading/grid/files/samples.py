"""Sample files, made at run time. All their data is made up."""

import io
import re
import subprocess
import zipfile
from struct import pack, unpack_from

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

SHEET = "xl/worksheets/sheet1.xml"


def rows_of(grid):
    return [grid.row(index) for index in range(grid.height)]


def zip_bytes(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook_of(rows, epoch_1904=False):
    book = openpyxl.Workbook()
    if epoch_1904:
        book.epoch = CALENDAR_MAC_1904
    for row in rows:
        book.active.append(row)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx_parts(rows_xml):
    """The parts of a workbook whose sheet has this XML for rows, and claims to end at A1."""
    parts = parts_of(saved(workbook_of([["x"]])))
    before, after = re.split(b"<sheetData>.*</sheetData>", parts[SHEET])
    return parts | {SHEET: before + f"<sheetData>{rows_xml}</sheetData>".encode() + after}


def xlsx_with(rows_xml):
    return zip_bytes(xlsx_parts(rows_xml))


def ods_with(rows_xml):
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    entry = f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{kind}"/>'
    table = f'<table:table table:name="Sheet">{rows_xml}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return zip_bytes(
        {
            "mimetype": kind,
            "META-INF/manifest.xml": f"<manifest:manifest {spaces}>{entry}</manifest:manifest>",
            "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
        }
    )


def ods_row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


def ods_cell(number=None, repeated=1):
    value = "" if number is None else f'office:value-type="float" office:value="{number}"'
    return f'<table:table-cell table:number-columns-repeated="{repeated}" {value}/>'


def biff(kind, data=b""):
    """A record of an .xls file."""
    return pack("<HH", kind, len(data)) + data


def xls_with(cells, settings=b""):
    """An .xls workbook with these records in its one sheet, and these before its list of sheets."""
    start = biff(0x809, pack("<HH12x", 0x600, 0x05)) + settings
    end = biff(0x0A)
    name = b"\0\0\x05\0Sheet"
    entry = biff(0x85, pack("<I", len(start) + 8 + len(name) + len(end)) + name)
    return compound_bytes(
        "Workbook", start + entry + end + biff(0x809, pack("<HH12x", 0x600, 0x10)) + cells + end
    )


def compound_bytes(name, stream):
    """A compound file, as in [MS-CFB], with one stream of a few kilobytes."""
    free, end, table = -1, -2, -3
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    chain = [table, end, *range(3, len(stream) // 512 + 2), end]

    def entry(title, kind, child, first, size):
        wide = f"{title}\0".encode("utf-16-le")
        return pack("<64sHBBiii36xiQ", wide, len(wide), kind, 1, free, free, child, first, size)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + pack(
        "<16x5H10xii4x5i", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 4096, end, 0, end, 0
    )
    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 2, len(stream))
    sectors = [(header + bytes(4)).ljust(512, b"\xff"), pack(f"<{len(chain)}i", *chain).ljust(512, b"\xff")]
    return b"".join([*sectors, directory.ljust(512, b"\0"), stream])


def with_stated_size(content, part, size, checksum=None):
    """An archive whose directory lies about the unpacked size of a part."""
    entry = content.rindex(part.encode()) - 46
    checksum = unpack_from("<I", content, entry + 16)[0] if checksum is None else checksum
    false = pack("<I", checksum) + content[entry + 20 : entry + 24] + pack("<I", size)
    return content[: entry + 16] + false + content[entry + 28 :]


def converted(soffice, folder, files, kind):
    """{name: bytes}, each saved again by LibreOffice as this kind of file."""
    for name, content in files.items():
        (folder / name).write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", "converted", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=180)
    return {name: (folder / "converted" / name).with_suffix(f".{kind}").read_bytes() for name in files}
