from typing import Any

from django.core.management.base import BaseCommand, CommandError

from tarifnik.schema import require_current_schema
from tarifnik.verifying import Verification, count_unprinted


class Command(BaseCommand):
    help = (
        "Check the triggers, compare every frozen record with its digest, and reprice every issued quote and "
        "endorsement. Exits with 1 on any difference."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        require_current_schema()
        verification = Verification()
        differences = 0
        for difference in verification.differences():
            differences += 1
            self.stdout.write(difference)
        counts = ", ".join(f"{kind}: {count}" for kind, count in verification.checked.items())
        self.stdout.write(f"Checked {counts}.")
        unprinted = count_unprinted()
        if unprinted:
            self.stdout.write(f"Quotes whose PDF will be printed on its first download: {unprinted}.")
        if differences:
            raise CommandError(f"Differences: {differences}.")
        self.stdout.write("No differences.")
