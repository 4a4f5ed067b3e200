"""What all printed documents share: their frame, their responses, and a tariff in words and formulas."""
