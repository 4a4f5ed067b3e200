"""The quote form: generated from a tariff, priced by the server as it is typed."""
