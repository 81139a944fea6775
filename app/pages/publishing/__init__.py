"""Approving and publishing a plan, and its print-outs."""
