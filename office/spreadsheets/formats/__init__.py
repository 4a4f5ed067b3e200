"""One module per file format. Each turns a file into sheets of numbered rows."""
