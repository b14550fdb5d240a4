"""Text in any encoding becomes UTF-8."""

import codecs
import re
from contextlib import suppress

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, quoted
from xl_usefx.reading.grid.files import code_pages
from xl_usefx.reading.grid.files.disk import EMPTY
from xl_usefx.reading.grid.unread import UNREAD

_ALIASES = {"ansi": "cp1252", "windows": "cp1252", "dos": "cp850", "ms-dos": "cp850", "mac": "mac-roman"}
_NOT_FOR_FILES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape")
_WIDE = (
    "utf-32-le",
    "utf-32-be",
    "utf-16-le",
    "utf-16-be",
)  # the order matters: the first one's mark begins with the third one's
_WINDOWS_IN_PAGES = ("iso-8859-1", "latin1", "us-ascii")  # as browsers read them
_MARK = "\ufeff"
_PADDING = b"\0\x1a"  # old programs end a file with Ctrl-Z, or fill its last block with NULs
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_ESCAPED = re.compile(r"[\udc80-\udcff]")
_DECODED = re.compile(r"[^\0-\x7f\udc80-\udcff]")
_HEAD_BYTES = 4_096


def codec_named(encoding: str) -> str:
    """Python's name for the user's `encoding` setting."""
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(_ALIASES.get(encoding.strip().lower(), encoding)).name
        "a".encode(codec)  # fails for a codec that is not for text, such as base64
        if codec not in _NOT_FOR_FILES:
            return codec.removesuffix("-sig")
    raise bad_input(
        "encoding-unknown",
        "The encoding {name} is not known. Use utf-8, utf-16, windows, ms-dos, mac, or a code "
        "page such as cp1251.",
        name=quoted(encoding),
    )


def as_utf8(content: bytes, codec: str | None, declared: str | None = None) -> tuple[bytes, str]:
    """The text, and its encoding's name for people.

    A byte-order mark outranks the user's `codec`. What a file has `declared` is often wrong, so it serves
    only for text that is not UTF-8.
    """
    marked = next((name for name in ("utf-8", *_WIDE) if content.startswith(_MARK.encode(name))), None)
    if codec in (None, "utf-16", "utf-32"):  # these two leave the order of bytes open
        codec = _wide_codec(content) or codec
    codec = marked or codec
    if codec is None and declared and not declared.lower().startswith("utf") and not _is_utf8(content):
        with suppress(UsefxError):
            codec = codec_named("windows" if declared.lower() in _WINDOWS_IN_PAGES else declared)
    if codec is None or marked == "utf-8":
        _refuse_binary(content)
        utf8, name = _from_bytewise(content)
    else:
        utf8, name = _transcoded(content, codec), _name_of(codec)
        _refuse_binary(utf8)
    utf8 = utf8.rstrip(_PADDING).replace(_MARK.encode(), b"")  # files joined end to end have several marks
    if not utf8 or utf8.isspace():
        raise UsefxError(EMPTY)
    return utf8, name


def _wide_codec(content: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark: the reading under which most of the text is plain letters."""
    head = content[:_HEAD_BYTES]
    if b"\0" not in head.rstrip(_PADDING):
        return None
    for codec in _WIDE:
        text = head.decode(codec, "replace").rstrip("\0")
        if 2 * sum("\t" <= letter <= "~" for letter in text) > len(text):
            return codec
    return None


def _refuse_binary(content: bytes) -> None:
    head = content[:_HEAD_BYTES]
    if b"\0" in content.rstrip(_PADDING + b"\r\n") or len(_CONTROL.findall(head)) > len(head) / 50:
        raise bad_input(
            "not-text",
            "It is neither text nor a workbook, or it is damaged. Save the data again as .xlsx or CSV.",
        )


def _from_bytewise(content: bytes) -> tuple[bytes, str]:
    """UTF-8, a code page, or some of each where one file was pasted below another."""
    if _is_utf8(content):
        return content, "UTF-8"
    if not _UTF8_ACCENT.search(content) and not content.startswith(_MARK.encode()):
        page = code_pages.code_page_of(content)
        if page is None:
            return re.sub(rb"[\x80-\xff]", UNREAD.encode(), content), _name_of(page)
        return _transcoded(content, page), _name_of(page)
    text = content.decode(errors="surrogateescape")  # each byte that is not UTF-8 becomes U+DC00 plus itself
    if not _ESCAPED.search(text, 0, len(text) - 3) and _ESCAPED.match(text[-1]):
        raise bad_input(
            "cut-in-a-letter", "It is cut off in the middle of a letter. Copy or download it again."
        )
    page = code_pages.code_page_of(_DECODED.sub("", text).encode(errors="surrogateescape"))
    letters = {
        0xDC00 + byte: bytes([byte]).decode(page, "replace") if page else UNREAD
        for byte in range(0x80, 0x100)
    }
    return text.translate(letters).encode(), Message(
        "mixed-encodings", "mixed UTF-8 and {other}", other=_name_of(page)
    )


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def _transcoded(content: bytes, codec: str) -> bytes:
    try:
        return content.decode(codec).encode()
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        before = content[:start].decode(codec, "replace").encode(errors="replace")
        if not content[start:].strip(_PADDING):  # half a character of padding
            return before
        line = len((before + b".").splitlines())
        raise bad_input(
            "wrong-encoding",
            "Line {line:,} is not {name} text: the file is damaged or in another encoding. Save it as"
            ' "CSV UTF-8", or give its true encoding in the setting encoding.',
            line=line,
            name=_name_of(codec),
        ) from None


def _name_of(codec: str | None) -> str:
    if codec is None:
        return Message("encoding-not-known", "partly unreadable")
    return codec.upper()[:6] if codec.startswith("utf-") else code_pages.NAMES.get(codec, codec)
