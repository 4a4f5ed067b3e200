"""The methodologist's side: products, their versions, and the arithmetic."""
