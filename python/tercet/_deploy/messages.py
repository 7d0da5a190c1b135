"""What the engine tells the program. src/deploy/engine.cpp lists the messages."""

import contextlib
import json
import os
import sys
from typing import Any

Json = dict[str, Any]


class RefusalError(Exception):
    """The job cannot start as it was asked for."""


class FailureError(Exception):
    """The job started, and cannot go on."""


def tell(**message: Any) -> None:
    line = json.dumps(message).encode() + b"\n"
    with contextlib.suppress(OSError):  # The program may be gone, and clearing up must go on.
        while line:
            line = line[os.write(sys.stdout.fileno(), line) :]
