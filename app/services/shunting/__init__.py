"""A stored shunting plan as each driver’s steps."""
