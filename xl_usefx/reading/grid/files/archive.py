"""The zip archive that holds an .xlsx, .xlsb or .ods file, unpacked a block at a time."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from copy import copy
from xml.etree import ElementTree

from xl_usefx import limits
from xl_usefx.messages import bad_input
from xl_usefx.reading.grid.files.signatures import COMPRESSED, UNPACK, damaged, has_password, not_read

LARGEST_PIECE = 2**26  # of a part that is held whole: a row, a record, the list of sheets

_BLOCK_BYTES = 2**18  # few enough to stay in the processor's cache
_ENCRYPTED = 0x1


class Archive:
    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        entries = self._zip.infolist()
        self._entries = {_key(entry.filename): entry for entry in entries}
        self._unchecked = set(entries)
        self.unpacked_bytes = sum(entry.file_size for entry in entries)
        if any(entry.flag_bits & _ENCRYPTED for entry in entries):
            raise has_password()
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise not_read(COMPRESSED, UNPACK)
        if self.unpacked_bytes > limits.UNPACKED_BYTES:
            raise bad_input(
                "unpacks-too-large",
                "It unpacks to more than {most} GB, which is the limit. Copy the table to a new workbook,"
                " or save it as CSV.",
                most=limits.UNPACKED_BYTES // 2**30,
            )

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def blocks(self, part: str) -> Iterator[bytes]:
        """A part's bytes, a block at a time."""
        entry = self._entries[_key(part)]
        self._unchecked.discard(entry)
        return self._unpack(entry)

    def read(self, part: str) -> bytes:
        if self._entries[_key(part)].file_size > LARGEST_PIECE:
            raise damaged()
        return b"".join(self.blocks(part))

    def xml(self, part: str) -> ElementTree.Element:
        content = self.read(part)
        if b"<!DOCTYPE" in content:  # no workbook has one, and its entities can grow without bound
            raise damaged()
        return ElementTree.fromstring(content)

    def links(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` points to, by the ids of the links. "" is the archive itself."""
        folder = posixpath.dirname(part)
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            for link in self.xml(_links_of(part))
            if link.get("Type", "").endswith(f"/{kind}")
        }

    def has_links(self, part: str) -> bool:
        return _links_of(part) in self

    def check_the_rest(self) -> None:
        """Unpack the parts that were not searched, so that every checksum and size is known to be true."""
        for entry in self._unchecked:
            for _ in self._unpack(entry):
                pass

    def _unpack(self, entry: zipfile.ZipInfo) -> Iterator[bytes]:
        # zipfile stops at the stated size, but calamine reads on. One byte more shows a false size.
        longer = copy(entry)
        longer.file_size += 1
        size = 0
        with self._zip.open(longer) as part:
            while block := part.read(_BLOCK_BYTES):
                size += len(block)
                yield block
        if size != entry.file_size:
            raise damaged()


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _key(part: str) -> str:
    return part.replace("\\", "/").lower()
