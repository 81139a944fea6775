"""The master, the dive and the bound. They know only tasks, slots, limits and columns."""
