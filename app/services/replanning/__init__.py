"""Planning from now: the board of crews, its corrections, the run and the call list."""
