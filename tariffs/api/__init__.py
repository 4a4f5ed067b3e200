"""The REST routes for products and calculations, and what all routes share."""
