"""Tables as a journal sets them: thin rules across, no grid, and numbers to the right."""

from collections.abc import Sequence

from openpyxl.styles import Alignment, Border, PatternFill, Side

from xl_usefx.workbooks import writer
from xl_usefx.workbooks.page import Content, Page

_RULE = Side(style="thin", color="000000")
_NONE, _ABOVE, _BELOW, _BOTH = (
    Border(),
    Border(top=_RULE),
    Border(bottom=_RULE),
    Border(top=_RULE, bottom=_RULE),
)
_LINES_A_PART = 18  # two parts fill a page
_NO_FILL = PatternFill()
_LEFT, _INDENTED, _RIGHT, _CENTRE = (
    Alignment(horizontal=side, vertical="center", wrap_text=True, indent=indent)
    for side, indent in (("left", 0), ("left", 1), ("right", 0), ("center", 0))
)


class RuledPage(Page):
    def headings(self, headings: Sequence[str], over: Sequence[tuple[str, int]] = ()) -> None:
        super().headings(headings, over)
        self._width = len(headings)
        if over:
            self._dress(self.row - 2, _ABOVE, _LEFT, _CENTRE)
        self._dress(self.row - 1, _BELOW if over else _BOTH, _LEFT, _RIGHT)

    def entry(self, contents: Sequence[Content], leads: bool = False) -> None:
        """A line of the table. One that `leads` is in bold, and stays with the line below it."""
        self.line(contents, bold=leads)
        self._dress(self.row - 1, _NONE, _LEFT if leads else _INDENTED, _RIGHT)
        if leads:
            self._tie(1)

    def grouped(
        self,
        headings: Sequence[str],
        over: Sequence[tuple[str, int]],
        groups: Sequence[Sequence[list[Content]]],
    ) -> None:
        """A table of groups of lines, each led by its first. A long one is in parts, each with the headings."""
        room = 0
        for lines in groups:
            if len(lines) > room:
                if lines is not groups[0]:
                    self.close()
                    self.gap()
                self.headings(headings, over)
                room = _LINES_A_PART
            room -= len(lines)
            for line in lines:
                self.entry(line, leads=line is lines[0])
        self.close()

    def close(self) -> None:
        for column in range(1, self._width + 1):
            writer.dress(self.sheet.cell(self.row - 1, column), border=_BELOW)

    def _dress(self, row: int, border: Border, first: Alignment, others: Alignment) -> None:
        for column in range(1, self._width + 1):
            alignment = first if column == 1 else others
            writer.dress(self.sheet.cell(row, column), border=border, fill=_NO_FILL, alignment=alignment)
