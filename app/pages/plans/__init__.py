"""What any planner’s plan offers: its first page, downloads and comparison."""
