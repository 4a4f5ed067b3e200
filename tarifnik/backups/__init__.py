"""Everything in the database as one file, which either engine and any later release can restore."""
