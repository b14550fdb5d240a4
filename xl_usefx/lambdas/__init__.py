"""The template `formulas`: a workbook that holds our functions as named LAMBDAs, and needs no add-in."""
