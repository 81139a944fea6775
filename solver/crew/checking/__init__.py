"""The parts of the check. None of it is shared with the search."""
