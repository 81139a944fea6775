"""A stored pairing plan as each crew’s schedule, and the plans of a sweep."""
