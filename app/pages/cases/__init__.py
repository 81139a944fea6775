"""Cases of any planner: lists, uploads and the case page."""
