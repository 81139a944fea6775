"""The charts and the workbook of multi-day pairings."""
