"""What every route of the API shares: authentication, exact JSON, pages and the shape of errors."""
