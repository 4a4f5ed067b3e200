import os
import socket
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from tarifnik.schema import require_ready_database
from tarifnik.serving.listening import host_in_url, hosts_advice, listen
from tarifnik.serving.web import serve

_MAX_DEFAULT_PROCESSES = 4


class Command(BaseCommand):
    help = "Serve the site and run the background worker, until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument(
            "--processes",
            type=int,
            default=min(os.cpu_count() or 1, _MAX_DEFAULT_PROCESSES),
            metavar="N",
            help=f"web processes (default: one for each core, up to {_MAX_DEFAULT_PROCESSES})",
        )
        parser.add_argument("--no-worker", action="store_true", help="leave background jobs to `worker` commands")

    def handle(self, *args: Any, host: str, port: int, processes: int, no_worker: bool, **options: Any) -> None:
        if processes < 1:
            raise CommandError("--processes must be 1 or more.")
        host = host.strip("[]")
        with listen(host, port) as listener:
            self.prepare()
            settings.ALLOWED_HOSTS.append(host_in_url(host))
            self.announce(host, listener)
            serve(listener, processes, with_worker=not no_worker)

    def prepare(self) -> None:
        """Make sure of the database, once the port is held."""
        require_ready_database()

    def announce(self, host: str, listener: socket.socket) -> None:
        self.stdout.write(f"Tarifnik is at http://{host_in_url(host)}:{listener.getsockname()[1]}/ (Ctrl+C stops it)")
        advice = hosts_advice(host)
        if advice:
            self.stdout.write(advice)
        self.stdout.flush()  # else every process that forks from this one would print it again
