"""The time-space graph in which every path is a duty."""
