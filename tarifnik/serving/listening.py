"""The socket that the server listens on, and the names that it answers to."""

import errno
import socket
import time
from ipaddress import ip_address

from django.conf import settings
from django.core.management.base import CommandError

_PORT_WAIT_SECONDS = 3  # the processes of a killed server take a moment to notice, and hold the port until then


def listen(host: str, port: int) -> socket.socket:
    """Open the listening socket before gunicorn starts, whose own refusal would not say what to do."""
    if not 0 <= port <= 65535:
        raise CommandError(f"There is no port {port}. Choose one from 1 to 65535.")
    deadline = time.monotonic() + _PORT_WAIT_SECONDS
    while True:
        try:
            return _open_socket(host, port)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
            if time.monotonic() > deadline:
                raise CommandError(
                    f"Port {port} is taken. Is Tarifnik already running? Choose another port with --port."
                ) from error
        time.sleep(0.1)


def _open_socket(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    listener = socket.create_server((host, port), family=family, backlog=2048)
    # Gunicorn sets this too late for a client that is already waiting, which would lose 40 ms on every answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def is_wildcard_address(host: str) -> bool:
    try:
        return ip_address(host).is_unspecified
    except ValueError:
        return not host


def host_in_url(host: str) -> str:
    if is_wildcard_address(host):
        return "localhost"
    return f"[{host}]" if ":" in host else host


def hosts_advice(host: str) -> str:
    """Say what remains to be done before other computers can use this server, if anything."""
    if is_wildcard_address(host) and not settings.PUBLIC_HOSTS:
        return (
            "Other computers are refused until you list the names or addresses by which they reach this one:\n"
            f"  export TARIFNIK_HOSTS={socket.gethostname()}"
        )
    return ""
