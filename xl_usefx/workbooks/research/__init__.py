"""What a study hands to a journal: the workbook of `report --for study`, the episodes, and the figures."""
