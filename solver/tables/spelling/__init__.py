"""The ways in which people and spreadsheets write one value, and what each could mean."""
