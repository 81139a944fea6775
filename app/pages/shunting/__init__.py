"""The shunting planner’s own pages."""
