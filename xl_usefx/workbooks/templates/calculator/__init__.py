"""Calculates a template's own formulas, so that their values can be stored without a spreadsheet."""
