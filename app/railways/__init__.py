"""A railway’s standing data: its network and basic plans."""
