"""The pages that bring quotes, endorsements and the register together: the start page and a quote's own."""
