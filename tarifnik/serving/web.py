"""Gunicorn inside this process, which thereby becomes the parent of all the others."""

import gc
import signal
import socket
from typing import Any

from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from tarifnik.serving.worker import WorkerProcess

THREADS = 8  # in each web process; each holds a connection to the database
_STOP_SECONDS = 20


def serve(listener: socket.socket, processes: int, with_worker: bool) -> None:
    """Run the web processes, and the worker if asked, until a signal ends this process."""
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": processes,
        "worker_class": "gthread",
        "threads": THREADS,
        "preload_app": True,
        "timeout": 120,
        "graceful_timeout": _STOP_SECONDS,
        "keepalive": 75,  # longer than a proxy's, so that it never sends a request down a closing connection
        "limit_request_line": 8190,
        "loglevel": "warning",
        "control_socket_disable": True,
    }
    worker = WorkerProcess() if with_worker else None
    _Supervisor(_Application(options), worker).run()


class _Application(BaseApplication):  # type: ignore[misc]
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        application = get_internal_wsgi_application()
        _ = get_resolver().url_patterns  # imports every view now, rather than in racing threads
        connections.close_all()  # a connection must not be shared by the processes that fork from this one
        gc.freeze()  # else the collector touches every object, and each process gets a copy of it
        return application


class _Supervisor(Arbiter):  # type: ignore[misc]
    """Gunicorn's supervisor, with one more child to look after.

    `Arbiter` is not gunicorn's public interface, so pyproject.toml holds gunicorn to one major version.
    """

    def __init__(self, application: _Application, worker: WorkerProcess | None) -> None:
        self.job_worker = worker
        self.outlives_terminal = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN  # as under nohup
        super().__init__(application)

    def manage_workers(self) -> None:
        super().manage_workers()
        if self.job_worker:
            self.job_worker.keep_running()

    def stop(self, graceful: bool = True) -> None:
        super().stop(graceful)
        if self.job_worker:
            self.job_worker.stop(_STOP_SECONDS)

    def handle_hup(self) -> None:
        """Stop when the terminal is closed. Gunicorn would reload, and go on holding the port."""
        if not self.outlives_terminal:
            self.handle_term()
