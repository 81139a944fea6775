"""What the search for crew duties needs: the graph, pricing on it, and the goals."""
