"""From tables in any form to clean ones, which still know where each cell came from."""
