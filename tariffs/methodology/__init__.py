"""A version as a reader sees it: the methodology document and the tariff page."""
