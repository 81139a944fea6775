"""The locomotives as routes for branch and price, and their pricing."""
