"""The commands that need no database, written once for every planner."""
