"""Looking up what a railway has, naming it, and locking it."""
