"""Stage two: the cheapest crews for the pairings of a depot."""
