"""The locomotive planner's own pages."""
