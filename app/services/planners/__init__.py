"""What the application knows of each planner: its tables, labels and example."""
