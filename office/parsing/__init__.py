"""Pure: numbers, dates, choices and intervals as people type them."""
