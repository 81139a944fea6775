"""The worker process, and the solver process that it keeps."""
