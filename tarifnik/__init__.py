"""The project: settings, root URLs, and the commands that run and maintain a server."""
