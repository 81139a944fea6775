"""Column generation, diving and bounds for any problem of covering tasks with columns."""
