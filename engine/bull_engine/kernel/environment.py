"""Environments: immutable sequences, addressed by de Bruijn index.

An environment is a tuple of its newest entries, newest first, followed by the environment of the older ones (or None).
A tuple holds at most `CHUNK` entries. A lookup is thus one subscript in ordinary terms, while 10,000 binders still
cost linear time and memory. The layout depends on the length alone, so `==` compares two environments entry by entry.
"""

from __future__ import annotations

from typing import Any

Env = tuple[Any, ...]

CHUNK = 128
EMPTY: Env = (None,)


def extend(env: Env, entry: object) -> Env:
    return (entry,) + env if len(env) <= CHUNK else (entry, env)  # noqa: RUF005 (a third faster than unpacking)


def lookup(env: Env, index: int) -> Any:
    while index >= len(env) - 1:
        index -= len(env) - 1
        env = env[-1]
    return env[index]


def drop(env: Env, count: int) -> Env:
    """`env` without its `count` newest entries."""
    while count >= len(env) - 1 and env[-1] is not None:
        count -= len(env) - 1
        env = env[-1]
    return env[count:]


def newest(env: Env, count: int) -> list[Any]:
    """The `count` newest entries, oldest first."""
    entries: list[Any] = []
    while len(entries) < count:
        entries += env[: min(len(env) - 1, count - len(entries))]
        env = env[-1]
    entries.reverse()
    return entries
