"""What both stages do with their columns: generate, dive, list and prove."""
