"""Runs one long job in a process of its own, so that other visitors do not wait for it.

Standard input brings the pickled job, and its closing means "stop". Standard output carries
pickled messages back: ("progress", words, share), then one of ("complete", value), ("cut short",
value) and ("refused", message).
"""

from __future__ import annotations

import os
import pickle
import sys
import threading
import traceback
from time import monotonic

from sagitta.model.errors import InputError

REPORT_EVERY = 0.1


def main() -> None:
    out, sys.stdout = sys.stdout.buffer, sys.stderr
    sys.set_int_max_str_digits(0)
    function, arguments, seconds = pickle.load(sys.stdin.buffer)
    cancelled = threading.Event()
    began = reported = monotonic()
    reason: str | None = None

    def wait_for_cancel() -> None:
        os.read(sys.stdin.fileno(), 1)
        cancelled.set()

    def send(*message: object) -> None:
        pickle.dump(message, out)
        out.flush()

    def progress(words: str, share: float | None) -> str | None:
        nonlocal reported, reason
        now = monotonic()
        if now - reported > REPORT_EVERY:
            reported = now
            send("progress", words, (now - began) / seconds if share is None else share)
        if cancelled.is_set():
            reason = "it was cancelled"
        elif now - began > seconds:
            reason = f"the time budget of {seconds:g} seconds ran out"
        return reason

    threading.Thread(target=wait_for_cancel, daemon=True).start()
    try:
        result = function(*arguments, progress)
        send("cut short" if reason else "complete", result)
    except InputError as error:
        send("refused", str(error))
    except MemoryError:
        pass  # the server words a worker's silence as wanting too much
    except BrokenPipeError:
        raise
    except Exception:
        traceback.print_exc()
        send(
            "refused", "Sagitta failed here. That is our fault, and the server's log has the cause"
        )


if __name__ == "__main__":
    try:
        main()
    except (BrokenPipeError, EOFError, KeyboardInterrupt):
        os._exit(0)  # the server has gone, and even flushing on the way out would fail
