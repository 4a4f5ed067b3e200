"""The REST routes for quotes and their endorsements."""
