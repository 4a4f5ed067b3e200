"""What any office application needs, and nothing that knows of insurance."""
