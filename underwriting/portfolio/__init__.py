"""Whole files priced in the background."""
