"""A version's life: drafted, checked, compared, published, compiled, and found by date."""
