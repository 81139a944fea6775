"""Diagrams, PDFs and workbooks, made from values that the services have read."""
