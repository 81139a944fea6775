"""Uploaded cases."""
