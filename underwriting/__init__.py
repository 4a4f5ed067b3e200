"""The underwriter's side: quotes, referrals, endorsements, portfolios and users' roles."""
