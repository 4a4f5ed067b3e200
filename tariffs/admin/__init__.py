"""The methodologist's workbench."""
