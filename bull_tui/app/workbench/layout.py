"""Where each frame goes, and the user's part in that, which is remembered."""

from __future__ import annotations

import json
from collections.abc import Set
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from textual.geometry import Region, Size

from bull_tui.app.config.reading import ConfigError
from bull_tui.app.storage import write_safely

VERSION = 1
PANES = {"goals": "Goals", "answers": "Answers", "browser": "Signature", "stepper": "Steps", "inspector": "Inspector"}
"""In the order of the column, with their titles."""

_WIDE = 100  # A narrower screen has a column only for goals and answers.
_BY_NEED = ("goals", "answers", "stepper", "browser", "inspector")
_LEAST_ROWS = 8
_LEAST_COLUMNS = 20


@dataclass
class Layout:
    """`column` is the share of the width beside the editor, `weights` share its height, and `messages` adds rows."""

    column: float = 0.375
    weights: dict[str, float] = field(default_factory=lambda: dict.fromkeys(PANES, 1.0) | {"goals": 2.0})
    hidden: list[str] = field(default_factory=list)
    messages: int = 0

    @classmethod
    def read(cls, path: Path) -> Layout:
        """Raises ConfigError for another version. A broken file only loses a convenience, and gives the defaults."""
        layout, stored = cls(), _read_fields(path)
        with suppress(ValueError, TypeError, KeyError, AttributeError, OverflowError):
            weights = {name: _within(0.1, stored["weights"].get(name, 1), 50) for name in PANES}
            hidden = [name for name in PANES if name in stored["hidden"]]
            layout = cls(_within(0.1, stored["column"], 0.9), weights, hidden, int(_within(-9, stored["messages"], 99)))
        return layout

    def store(self, path: Path) -> None:
        """Raises ConfigError rather than replace another version, which a later release may have just stored."""
        _read_fields(path)
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_safely(path, json.dumps({"version": VERSION, **asdict(self)}).encode())

    def toggle(self, name: str) -> None:
        self.hidden = [each for each in PANES if (each in self.hidden) != (each == name)]

    def set_column(self, columns: int, size: Size) -> None:
        self.column = _within(0.1, columns / max(1, size.width), 0.9)

    def grow(self, name: str, rows: int, regions: dict[str, Region], other: str = "") -> None:
        """Give a pane rows, taking them from `other` or else from all the open ones."""
        heights: dict[str, float] = {
            each: regions[each].height for each in PANES if each in regions and regions[each].height > 1
        }
        others = [each for each in heights if each != name and other in ("", each)]
        if name in heights and others:
            unit = sum(self.weights[each] for each in heights) / sum(heights.values())
            for each, height in heights.items():
                height += rows if each == name else -rows / len(others) * (each in others)
                self.weights[each] = _within(0.1, max(3, height) * unit, 50)

    def message_rows(self, size: Size) -> int:
        return max(1, min((4 if size.height < 32 else 5 if size.height < 44 else 7) + self.messages, size.height - 8))

    def writing(self, size: Size, full: Set[str], wanted: bool, active: str) -> dict[str, Region]:
        """The editor has the whole height. Of the other panes, those that are `full` or `active` may be open.

        The editor's region depends on `wanted`, which says that a narrow screen needs the column, and never on those.
        """
        has_column = (size.width >= _WIDE or wanted) and len(self.hidden) < len(PANES)
        if not (has_column or active in PANES) or size.width < 2 * _LEAST_COLUMNS or size.height < _LEAST_ROWS:
            return {active: size.region}
        width = round(_within(_LEAST_COLUMNS, self.column * size.width, size.width - _LEAST_COLUMNS))
        candidates = [name for name in _BY_NEED if name == active or (name in full and name not in self.hidden)]
        candidates.sort(key=lambda name: name != active)
        opened = candidates[: max(1, (size.height - len(PANES)) // (_LEAST_ROWS if size.width >= _WIDE else 9))]
        if opened[:1] == ["goals"] and "answers" not in opened and size.height < 30:
            del opened[1:]  # Goals need every row.
        rows, weight = size.height - len(PANES) + len(opened), sum(self.weights[name] for name in opened)
        regions, y = {"editor": Region(0, 0, size.width - width, size.height)}, 0
        for name in PANES:
            height = 1
            if name in opened:
                opened.remove(name)
                height = round(_within(3, rows * self.weights[name] / weight, rows - 3 * len(opened)))
                rows, weight = rows - height, weight - self.weights[name]
            regions[name] = Region(size.width - width, y, width, height)
            y += height
        return regions


def enlarged(size: Size, name: str) -> dict[str, Region]:
    """One pane has most of the screen, under a strip of the editor that keeps the command in sight."""
    strip = (
        0 if size.height < 14 else 2 + (1 if size.height < 28 else 2 if size.height < 44 else 4) + (name == "inspector")
    )
    regions = {name: Region(0, strip, size.width, size.height - strip)}
    return regions | {"editor": Region(0, 0, size.width, strip)} if strip else regions


def _read_fields(path: Path) -> dict[str, Any]:
    """The stored object, which is empty if there is none. Raises ConfigError if it has another version."""
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    if not isinstance(stored, dict):
        return {}
    if stored.get("version", VERSION) != VERSION:
        raise ConfigError(f"{path}:1:1: this release reads version {VERSION} of the format")
    return stored


def _within(least: float, value: float, most: float) -> float:
    return max(least, min(float(value), most))
