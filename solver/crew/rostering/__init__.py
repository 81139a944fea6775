"""What a roster asks of a plan: rest at home between duties, and whole days off."""
