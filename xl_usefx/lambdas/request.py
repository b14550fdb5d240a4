"""The template `formulas`: a workbook that holds our functions as named LAMBDAs, and needs no add-in.

The formulas are in `source`. They never give a number that the Python functions would not give: what they
cannot be sure to read in the same way gets a #USEFX line.
"""

from xl_usefx.messages import Message, bad_input

NAME = "formulas"
PURPOSE = Message(
    "about-template-formulas",
    "NETRATE and the rest inside the workbook, for Excel 365 or 2024, also on a Mac.",
)


def check_request(length: int | None, pdf: bool) -> None:
    if length is not None:
        raise bad_input(
            "formulas-length", "The tables of the template formulas grow with the data. Leave out the length."
        )
    if pdf:
        raise bad_input(
            "formulas-pdf",
            "LibreOffice cannot run the template formulas, so it cannot make a PDF of it. Leave out --pdf.",
        )
