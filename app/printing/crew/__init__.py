"""What a plan is handed out as: duty cards, a depot overview, notices and a workbook."""
