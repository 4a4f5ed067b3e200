from typing import Any

from django.core.management.base import BaseCommand

from tariffs.samples import load_samples


class Command(BaseCommand):
    help = "Load and publish the sample products. One that is already there is left as it is."

    def handle(self, *args: Any, verbosity: int, **options: Any) -> None:
        for code, loaded in load_samples():
            if verbosity:
                self.stdout.write(f"{code}: {'loaded' if loaded else 'already there, left as it is'}")
