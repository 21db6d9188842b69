"""When Python's cyclic collector runs.

A full collection walks every term of the signature, which would freeze the screen for a second on a large file. So
only new objects are collected as they come, and the rest waits until the user does.
"""

from __future__ import annotations

import gc

_NEVER = 2**30
_NEW_OBJECTS = 10_000
_WORTH_A_FULL_COLLECTION = 100  # collections of new objects since the last


def collect_only_new_objects() -> None:
    gc.set_threshold(_NEW_OBJECTS, _NEVER, _NEVER)


def collect_old_objects_if_many() -> None:
    if gc.get_count()[1] >= _WORTH_A_FULL_COLLECTION:
        gc.collect()
