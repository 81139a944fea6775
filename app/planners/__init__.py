"""The pages and the API that every planner but the crew's shares."""
