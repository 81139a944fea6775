"""The home page, a railway’s network and its basic plans."""
