"""What the screen asks for. It holds all that the user has chosen, so Python can be ended at any time."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Request:
    files: list[str]  # in the working folder
    language: str = "en"
    answers: dict[str, str] = field(default_factory=dict)  # settings, the newest last
    typed: str = ""  # more settings
    apart: bool | None = None  # whether several files are a clinic each; None until she has said
    group: str | None = None  # None until she has chosen
    month: int | None = None
    output: str = ""  # the file to make; empty for the view
    sample: str = ""  # how many women to call
