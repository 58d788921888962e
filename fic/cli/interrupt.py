"""Answering Ctrl-C at once.

Python handles a signal only between the main thread's bytecodes, so a long kernel would put it
off, and a KeyboardInterrupt raised in one of LLVM's callbacks would be swallowed. The command
therefore runs on a second thread, while the main one does nothing but wait.
"""

import os
import signal
import threading
from collections.abc import Callable
from concurrent import futures

from fic.cli import terminal
from fic.files import stop_writing

_GRACE_SECONDS = 1.0
_SIGNAL_STATUS = 128  # plus its number is what a shell shows for a process that a signal ended
_WAKE_SECONDS = 0.1  # a signal that lands on another thread does not end the wait


def run_interruptibly(command: Callable[[], object]) -> None:
    """Run `command`, and end the process, with no file half written, on SIGINT or SIGTERM."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _end_process)
    outcome: futures.Future[object] = futures.Future()

    def run() -> None:
        try:
            outcome.set_result(command())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="command").start()
    while not outcome.done():
        futures.wait([outcome], _WAKE_SECONDS)
    outcome.result()


def _end_process(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_DFL)
    stop_writing(_GRACE_SECONDS)
    try:
        speaker = threading.Thread(target=terminal.last_words, args=("interrupted",), daemon=True)
        speaker.start()
        speaker.join(_GRACE_SECONDS)  # standard error may be a pipe that nobody reads
    finally:
        signal.raise_signal(number)  # dying of the signal tells a shell to stop its loop too
        os._exit(_SIGNAL_STATUS + number)  # process 1, as in a container, cannot die of one
