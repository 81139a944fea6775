"""What Kouro does, by subject, with no HTTP. docs/architecture.md gives their order."""
