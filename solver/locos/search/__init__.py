"""The locomotives as routes for the engine's branch and price, and their pricing."""
