"""Plain helpers that tests share."""
