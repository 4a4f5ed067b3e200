"""Pure: the compiled tariff and the one calculator, `price()`."""
