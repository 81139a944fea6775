"""Labour rules: their form, their versions, and relaxing them."""
