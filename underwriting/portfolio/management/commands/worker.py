from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from office.spreadsheets.limits import MEGABYTE
from underwriting.portfolio.jobs.worker import Worker, cap_memory

LEAST_MEMORY = 256


class Command(BaseCommand):
    help = "Run background jobs until stopped. Any number of workers, on any machines, may share one database."
    requires_system_checks = []  # they load every page, of which a worker needs none

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--memory", type=int, default=1024, metavar="MB", help="the most memory to use (default: %(default)s)"
        )

    def handle(self, *, memory: int, **options: Any) -> None:
        if memory < LEAST_MEMORY:
            raise CommandError(f"A worker needs at least {LEAST_MEMORY} MB.")
        cap_memory(memory * MEGABYTE)
        Worker().serve()
