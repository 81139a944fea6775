"""The routes of the rosters, a module for each page."""
