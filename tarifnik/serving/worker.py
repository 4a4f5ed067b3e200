"""The `worker` command as a child of the server: restarted when it dies, and gone when the server is."""

import logging
import os
import signal
import subprocess
import sys
import time
from threading import Thread

from tarifnik.cli import main

logger = logging.getLogger(__name__)

_RESTART_SECONDS = 2  # between starts, so that one that cannot start does not spin
_KILL_AFTER_SECONDS = 10


class WorkerProcess:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.next_start = 0.0

    def keep_running(self) -> None:
        """Start the worker, unless it is running or has only just been started."""
        is_running = self.process is not None and self.process.poll() is None
        if is_running or time.monotonic() < self.next_start:
            return
        if self.process:
            logger.warning("The background worker has stopped, and is being started again.")
        self.next_start = time.monotonic() + _RESTART_SECONDS
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            process_group=0,  # Ctrl+C is for the server, which stops the worker in good order
        )

    def stop(self, timeout: float) -> None:
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(timeout)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()


def _exit_with_server(server: int) -> None:
    """End this process once the server is gone: one that is killed outright cannot stop its worker."""
    while os.getppid() == server:
        time.sleep(0.5)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_KILL_AFTER_SECONDS)
    os.kill(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    Thread(target=_exit_with_server, args=[int(sys.argv[1])], daemon=True).start()
    main(["worker"])
