"""GTFS in, closures drafted, and TODS out."""
