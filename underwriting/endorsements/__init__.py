"""What happens to an issued quote: endorsements, termination and voiding."""
