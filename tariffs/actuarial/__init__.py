"""Pure: base rates by Methodologies No. 1 and 2, their reconciliation, estimates, and studies of experience."""
