"""The REST routes for quotes."""
