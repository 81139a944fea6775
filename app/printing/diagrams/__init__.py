"""Plans as geometry, for the SVG templates."""
