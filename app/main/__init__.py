"""What is started: the command line, the server, its workers and the demo."""
