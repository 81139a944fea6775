"""The locomotive chart and workbook."""
