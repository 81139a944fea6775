"""The charts and the workbook of a shunting plan."""
