"""The search: pairings are chosen first, and then staffed."""
