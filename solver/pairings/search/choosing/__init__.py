"""Stage one: the cheapest pairings that cover the trips."""
