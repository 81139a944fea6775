"""Finding duties of negative reduced cost: resource-constrained shortest paths."""
