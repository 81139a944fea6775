"""The pages for planning from now."""
