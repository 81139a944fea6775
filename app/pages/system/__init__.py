"""The health check and the language switch."""
