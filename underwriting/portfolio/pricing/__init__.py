"""Batch pricing: each row of a file priced on its own, from the command line or in the browser."""
