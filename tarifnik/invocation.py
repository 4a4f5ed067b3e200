"""How this program was started, for messages that tell the user what to run next."""

import sys
from pathlib import Path


def program_name() -> str:
    """Return what to type before a command. After `bin/run`, the `python` on the path is not the one that works."""
    if Path(sys.argv[0]).name != "manage.py":
        return "tarifnik"
    python = Path(sys.executable)
    if python.is_relative_to(Path.cwd()):
        return f"{python.relative_to(Path.cwd())} {sys.argv[0]}"
    return f"{python.name} {sys.argv[0]}"
