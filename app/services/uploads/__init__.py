"""Previews of uploaded tables, and remembered mappings."""
