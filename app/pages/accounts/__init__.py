"""Signing in, one’s own account, and the admin’s list of users."""
