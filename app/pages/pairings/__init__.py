"""The pairing planner’s own pages."""
