"""Changing a railway’s own data, judged by the phases and plans that rest on it."""
