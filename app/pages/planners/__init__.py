"""The case page and the plan’s frame, for planners whose run form is their rules."""
