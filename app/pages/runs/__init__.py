"""The run form, the run page and the queue."""
