"""A process that checks deep texts with little room on the C stack, so that recursion through C soon fails.

Each line of input is a JSON list of arguments for `check_deep`, and each line of output is its answer.
"""

import json
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from nestings import BULL, TWELF, nested

from bull_engine import Session
from bull_engine.recursion import deep

STACK = 32 * 1024  # bytes, the least that Python allows
ROOM = 40  # levels of recursion through C
DEPTH = 70  # more levels than either has room for


@cache
def prepared(file):
    session = Session()
    assert all(result.ok for result in session.run(TWELF if file.endswith(".elf") else BULL, file))
    return session, session.snapshot()


def check(text, file, is_traced):
    """Run a text and print all of its results. Gives the start of each error."""
    session, start = prepared(file)
    session.restore(start)
    subscription = session.subscribe(lambda event: None) if is_traced else None
    results = session.run(text, file)
    if subscription is not None:
        subscription.cancel()
    for result in results:
        _ = result.output, result.term, result.type, result.essence, result.goals
    return [f"{result.error.code}: {result.error.message[:200]}" for result in results if not result.ok]


class Descent:
    """Recursion through C of the cheapest kind: a method that is called with starred arguments."""

    def by(self, levels, work):
        return self.by(*[levels - 1, work]) if levels else work()

    def levels_left(self):
        try:
            return self.levels_left(*[]) + 1
        except RecursionError:
            return 0


def in_little_room(work):
    """Python 3.11 does not limit recursion through C, so there the stack itself is made small.

    Later versions do, and 3.13 may use all that is left to free a deep term. So most of that limit is used up first.
    """
    if sys.version_info >= (3, 12):
        with deep:
            return Descent().by(Descent().levels_left() - ROOM, work)
    threading.stack_size(STACK)
    with ThreadPoolExecutor() as thread:
        return thread.submit(work).result()


def check_deep(row, file, is_traced):
    check(nested(row, 1), file, is_traced)  # The imports that this brings about need more room.
    return in_little_room(lambda: check(nested(row, DEPTH), file, is_traced))


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(check_deep(*json.loads(line))), flush=True)
