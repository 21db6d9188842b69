"""Where the shipped themes and examples are, in a checkout or in an installed wheel."""

from __future__ import annotations

from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent


def _data_folder(name: str) -> Path:
    in_checkout = (_ROOT / "engine" / "bull_engine").is_dir()
    return _ROOT / name if in_checkout else _ROOT / "bull_data" / name


def themes_folder() -> Path:
    return _data_folder("themes")


def examples_folder() -> Path:
    return _data_folder("examples")


def is_shipped_example(path: Path) -> bool:
    """Whether `path` belongs to the installation, which is never written to."""
    return path.resolve().is_relative_to(examples_folder())
