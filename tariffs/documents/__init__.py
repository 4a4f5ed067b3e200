"""What all printed documents share: their frame, and a tariff in words and formulas."""
