"""A quote from the form to its issue: drafts, authority, referral."""
