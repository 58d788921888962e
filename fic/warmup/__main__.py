"""A child process that compiles. `fic.kernels.children` is the other end of its pipes."""

import gc
import os
import pickle
import queue
import sys
import threading

from fic.kernels import cache, jit
from fic.warmup.sharing import Sharing


def main() -> None:
    gc.disable()
    requests = pickle.load(sys.stdin.buffer)
    answers: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(answers,), daemon=True).start()

    def ask(question: str) -> str:
        print(f"\n{question}", flush=True)  # on a line of its own, whatever else was printed
        return answers.get()

    sharing, plain_kernel = Sharing(ask), jit.new_kernel  # type: ignore[attr-defined]
    jit.new_kernel = lambda function: sharing.wrap(plain_kernel(function))  # type: ignore[attr-defined]
    from fic.warmup.jobs import jobs_for  # only now may kernels be defined

    cache.on_miss.clear()  # a child has no children
    sharing.run([job for request in requests for job in jobs_for(request)])
    ask("finished")


def _listen(answers: queue.SimpleQueue[str]) -> None:
    """Pass on the parent's answers, and end with the parent, even in the middle of a kernel."""
    for line in sys.stdin.buffer:
        answers.put(line.decode().strip())
    os._exit(0)


if __name__ == "__main__":
    main()
