"""Pure: base rates by Methodology No. 1, their reconciliation, and estimates from statistics."""
