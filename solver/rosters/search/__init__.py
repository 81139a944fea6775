"""The search for a roster."""
