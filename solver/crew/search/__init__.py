"""The search for crew duties: the goals, and a case as a problem for column generation."""
