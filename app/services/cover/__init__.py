"""Finding someone for each duty that has nobody."""
