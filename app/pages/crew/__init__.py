"""A crew plan’s chart, diagrams, edits and versions."""
