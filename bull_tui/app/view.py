"""What the panes follow: the latest results for the open file, and the cursor's place in them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class View:
    path: Path | None = None
    text: str = ""
    cursor: int = 0
    stale: bool = False
