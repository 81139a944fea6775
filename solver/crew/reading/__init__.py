"""From tables to a crew case, or to every fault in them."""
