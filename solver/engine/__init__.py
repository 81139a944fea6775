"""What two or more planners use. Anything else belongs with its one user."""
