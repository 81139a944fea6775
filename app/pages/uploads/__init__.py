"""Upload forms, their preview, and remembered mappings."""
