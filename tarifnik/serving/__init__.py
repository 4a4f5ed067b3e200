"""The production server: gunicorn's web processes, and the background worker beside them."""
