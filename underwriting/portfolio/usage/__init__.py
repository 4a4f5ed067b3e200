"""How underwriters used a tariff, from its quotes. It names no policyholder."""
