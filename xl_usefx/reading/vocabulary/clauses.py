"""Text of the form "name=value; name=value", which both `where` and `settings` are."""

import re
from dataclasses import dataclass

from xl_usefx.messages import bad_input, pasted, quoted

_OPERATOR = re.compile(r"<=|>=|<>|!=|==|=|<|>")
_SPELLINGS = {"==": "=", "!=": "<>"}


@dataclass(frozen=True)
class Clause:
    name: str
    operator: str
    text: str  # the value as it was typed, quotes and all

    @property
    def value(self) -> str:
        return unquoted(self.text)

    @property
    def alternatives(self) -> list[str]:
        return [unquoted(part) for part in _split(self.text, "|")]


def clauses_of(text: str, argument: str, example: str) -> list[Clause]:
    """The clauses of a text. Double quotes keep a ; or = or | as part of a name or value."""
    text = text.replace("“", '"').replace("”", '"')
    if text.count('"') % 2:
        raise bad_input(
            "quote-not-closed",
            "{argument} has a quotation mark that is not closed: {text}. Close it.",
            argument=argument,
            text=quoted(text),
        )
    clauses = []
    for part in filter(str.strip, _split(text, ";\r\n")):
        operator = _OPERATOR.search(_masked(part))
        if not operator or not part[: operator.start()].strip():
            raise bad_input(
                "not-a-clause",
                "{argument} has {text}, which is not name=value. Write it like {example}",
                argument=argument,
                example=example,
                text=quoted(part),
            )
        name, value = part[: operator.start()], part[operator.end() :]
        clauses.append(Clause(unquoted(name), _SPELLINGS.get(operator[0], operator[0]), value.strip()))
    return clauses


def unquoted(text: str) -> str:
    return re.sub(r'"((?:[^"]|"")*)"', lambda match: match[1].replace('""', '"'), text.strip())


def as_typed(text: str) -> str:
    """A name or value as it must be written in a clause."""
    line = " ".join(text.split())
    return pasted(text, '"' + line.replace('"', '""') + '"' if re.search(r'[;=<>|"“”#]', line) else line)


def _masked(text: str) -> str:
    return re.sub(r'"[^"]*"', lambda match: "_" * len(match[0]), text)


def _split(text: str, separators: str) -> list[str]:
    cuts = [place for place, letter in enumerate(_masked(text)) if letter in separators]
    return [text[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(text)], strict=True)]
