"""Branch and price on an exact master, for a proven optimum."""
