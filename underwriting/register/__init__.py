"""Finding, exporting, renewing and comparing quotes."""
