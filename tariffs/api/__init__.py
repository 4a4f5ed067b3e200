"""The REST routes for products and calculations, and the schema of the whole API."""
