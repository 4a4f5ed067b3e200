"""What the benchmarks share. Each module beside this package is a benchmark."""
