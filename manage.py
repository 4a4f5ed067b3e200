#!/usr/bin/env python3
from tarifnik.cli import main

if __name__ == "__main__":
    main()
