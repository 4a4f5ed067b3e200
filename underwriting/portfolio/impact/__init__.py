"""What a draft version would do to a portfolio."""
