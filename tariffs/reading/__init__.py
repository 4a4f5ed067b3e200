"""Pure: numbers, dates and tables as people type and save them."""
