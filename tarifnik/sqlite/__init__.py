"""The database backend for SQLite. Django looks for its module `base`."""
