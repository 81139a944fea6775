"""Who changed, ran or published what."""
