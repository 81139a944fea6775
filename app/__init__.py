"""Kouro's shell commands and web pages, built on the `solver` library."""
