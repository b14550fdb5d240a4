"""Asking for a workbook's password in a window."""

from collections.abc import Callable

from xl_usefx.messages import Message, bad_input, leaves


class Passwords:
    """A file is read again after each answer, so its password is held in memory until the program ends."""

    def __init__(self, ask: Callable[[str], str | None]) -> None:
        self._ask = ask
        self._typed: dict[str, str] = {}

    def __call__(self, question: str) -> str:
        said = {message.code: message for message in leaves(question, Message)}
        name = said["ask-password"].facts["name"]
        if "wrong-password" in said or not self._typed.get(name):
            self._typed[name] = self._ask(question) or ""
        if not self._typed[name]:
            raise bad_input(
                "desktop-password", "The file has a password. Press Continue, and then type the password."
            )
        return self._typed[name]
