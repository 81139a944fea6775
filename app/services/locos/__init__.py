"""A locomotive case’s delays, and a stored plan as each locomotive’s work."""
