"""The workbooks that lie beside a register and are named after it, so that nobody has to type a path."""

from enum import Enum
from pathlib import Path


class Beside(Enum):
    """Users keep files under these names, so they are never translated or changed."""

    SETTINGS = "settings"
    CALLS = "calls"
    REPORT = "report"
    DUE = "due"
    ACTIVITY = "activity"
    WALL = "wall"
    SHARE = "share"

    def of(self, register: Path) -> Path:
        return register.with_name(f"{register.stem} {self.value}.xlsx")
