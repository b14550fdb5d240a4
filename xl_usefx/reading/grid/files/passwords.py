"""Workbooks with a password. They are decrypted in memory, and nothing of them is written to disk."""

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import SimpleNamespace
from typing import Any

from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, sentences
from xl_usefx.reading.grid.files.signatures import damaged, has_password

VARIABLE = "USEFX_PASSWORD"
# Given the words of the question, this gives the password; or nothing, where the user gives up.
Ask = Callable[[str], str | None]

# Excel encrypts a workbook whose structure is locked with this, and opens it without asking.
_EXCELS_OWN = "VelvetSweatshop"
_TRIES = 3
_ask: ContextVar[Ask | None] = ContextVar("ask", default=None)


@contextmanager
def asking(ask: Ask | None) -> Iterator[None]:
    """While in here, `ask` is called for any password. A terminal or a window can supply it."""
    token = _ask.set(ask)
    try:
        yield
    finally:
        _ask.reset(token)


def decrypted(content: bytes, name: str) -> bytes:
    if sys.platform == "emscripten":  # a browser's Python has no library that decrypts
        raise has_password()
    stated = os.environ.get(VARIABLE)
    for password in filter(None, [stated, _EXCELS_OWN]):
        if plain := _opened(content, password):
            return plain
    wrong = Message("wrong-password", "The password is wrong. Check Caps Lock, and try again.")
    ask, typed = _ask.get(), False
    question = Message("ask-password", "Password for {name}", name=name)
    for _ in range(_TRIES):
        answer = ask(sentences(wrong if typed else "", question)) if ask else None
        if not answer:
            break
        if plain := _opened(content, answer):
            return plain
        typed = True
    if typed:
        raise UsefxError(wrong)
    if stated:
        raise bad_input(
            "wrong-password-variable",
            "The password in {variable} is wrong. Correct it, or open the workbook and save a copy "
            "that has no password.",
            variable=VARIABLE,
        )
    raise bad_input(
        "password-needed",
        "It is protected by a password. Run usefx in a terminal, where it asks for the password, "
        "or put the password in the environment variable {variable}. Or open it, and save a copy "
        "that has no password.",
        variable=VARIABLE,
    )


def _opened(content: bytes, password: str) -> bytes | None:
    """None for a wrong password."""
    import msoffcrypto
    from msoffcrypto.exceptions import DecryptionError, InvalidKeyError
    from msoffcrypto.format import xls97

    # The library would build a decrypted .xls in a temporary file.
    xls97.tempfile = SimpleNamespace(TemporaryFile=io.BytesIO)
    plain = io.BytesIO()
    try:
        book: Any = msoffcrypto.OfficeFile(io.BytesIO(content))
        if book.format not in ("ooxml", "xls97"):
            raise DecryptionError
        book.load_key(password=password, **({"verify_password": True} if book.format == "ooxml" else {}))
        book.decrypt(plain)
    except InvalidKeyError:
        return None
    except DecryptionError:  # a kind of encryption that it does not know
        raise has_password() from None
    except MemoryError:
        raise
    except Exception:  # on bytes that make no sense, it fails in many ways
        raise damaged() from None
    return plain.getvalue()
