"""Help is written as plain docstrings and texts, beside what it describes. Here it becomes translatable."""

from zlib import crc32

from xl_usefx.messages import Message, Wording


def as_help(text: str) -> str:
    """A message whose code comes from its words, so a text that is used in many places is translated once."""
    if isinstance(text, Wording) or not text:
        return text
    line = " ".join(text.split())
    return Message.of(f"help-{crc32(line.encode()):08x}", line.replace("{", "{{").replace("}", "}}"), "", {})
