"""The page of an amendment: the quote form, opened on a contract as it stands, and compared with it."""
