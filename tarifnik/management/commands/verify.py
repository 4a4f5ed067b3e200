from typing import Any

from django.core.management.base import BaseCommand, CommandError

from tarifnik.schema import require_current_schema
from tarifnik.verifying import Verification, count_unprinted


class Command(BaseCommand):
    help = "Reprice every issued quote and endorsement, and check every stored PDF. Exits with 1 on any difference."

    def handle(self, *args: Any, **options: Any) -> None:
        require_current_schema()
        verification, found = Verification(), 0
        for difference in verification.differences():
            found += 1
            self.stdout.write(difference)
        self.stdout.write(f"Checked {', '.join(f'{kind}: {count}' for kind, count in verification.checked.items())}.")
        if unprinted := count_unprinted():
            self.stdout.write(f"Quotes whose PDF will be printed on its first download: {unprinted}.")
        if found:
            raise CommandError(f"Differences: {found}.")
        self.stdout.write("No differences.")
