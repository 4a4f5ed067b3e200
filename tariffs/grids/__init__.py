"""A coefficient table as the grid that it is on paper: typed, pasted, or kept in a spreadsheet."""
