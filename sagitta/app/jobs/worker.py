"""A worker process: it makes the calls that its input brings, and answers on its output.

Both carry pickles. A call is (function, arguments, whether it takes `progress`), and its answer is
("value", value) or ("error", InputError). Meanwhile each ("progress", words, share) gets a reason
to stop, or None. So no thread waits on the input, which on Windows would hang the loading of
SciPy (numpy#24290).
"""

import os
import pickle
import sys
import traceback
from math import inf
from time import monotonic
from typing import IO, Any

from sagitta.engine.progress import Progress
from sagitta.model.errors import InputError

REPORT_EVERY = 0.1


def serve(requests: IO[bytes], answers: IO[bytes]) -> None:
    def send(*message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    def reporter() -> Progress:
        reported, reason = -inf, None

        def progress(words: str, share: float | None) -> str | None:
            nonlocal reported, reason
            if monotonic() - reported > REPORT_EVERY:
                send("progress", words, share)
                reason, reported = pickle.load(requests), monotonic()
            return reason

        return progress

    while True:
        function, arguments, reports = pickle.load(requests)
        send(*_call_and_catch(function, (*arguments, reporter()) if reports else arguments))


def _call_and_catch(function: Any, arguments: tuple[Any, ...]) -> tuple[str, object]:
    try:
        return "value", function(*arguments)
    except InputError as error:  # as a plain one, since its subclasses do not unpickle
        return "error", InputError(str(error), code=error.code)
    except (BrokenPipeError, EOFError, MemoryError):
        raise
    except Exception:
        traceback.print_exc()
        cause = "Sagitta failed here. That is our fault, and the server's log has the cause"
        return "error", InputError(cause, code="internal")


if __name__ == "__main__":
    out, sys.stdout = sys.stdout.buffer, sys.stderr
    sys.set_int_max_str_digits(0)
    try:
        serve(sys.stdin.buffer, out)
    except (BrokenPipeError, EOFError, KeyboardInterrupt, MemoryError):
        os._exit(0)  # the parent may have gone, and even flushing on the way out would fail
