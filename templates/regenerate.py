"""Write the ready-made templates and the example workbook again: python templates/regenerate.py"""

from pathlib import Path

from xl_usefx.example.workbook import example_workbook
from xl_usefx.lambdas.workbook import formulas_bytes
from xl_usefx.output import write_whole
from xl_usefx.workbooks.templates.names import TEMPLATES, template_bytes

for name in TEMPLATES:
    write_whole(Path(__file__).with_name(f"{name}.xlsx"), template_bytes(name))
write_whole(Path(__file__).with_name("example.xlsx"), example_workbook())
write_whole(Path(__file__).with_name("formulas.xlsx"), formulas_bytes())
