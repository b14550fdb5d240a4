"""The report: a workbook of stored values and native charts, fit to hand to a manager. Each sheet has a module."""
