"""Theme files: a few colours for the frame of the app, and a style for each role."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from rich.color import ANSI_COLOR_NAMES
from rich.errors import StyleSyntaxError
from rich.style import Style
from textual.theme import Theme as TextualTheme

from bull_tui.app.config.reading import ConfigError, ConfigFile
from bull_tui.resources import themes_folder

_TERMINAL_COLORS = {"default", *(name for name, number in ANSI_COLOR_NAMES.items() if number < 16)}


@dataclass(frozen=True)
class Theme:
    name: str
    dark: bool
    colors: dict[str, str]
    styles: dict[str, Style]

    @property
    def uses_terminal_colors(self) -> bool:
        return self.colors["background"] in _TERMINAL_COLORS

    def for_textual(self) -> TextualTheme:
        """The same colours for Textual's own widgets and style sheets."""
        css = {name: value if value[0] == "#" else f"ansi_{value}" for name, value in self.colors.items()}
        variables = {
            "border": css["accent"],
            "border-blurred": css["border"],
            "text": css["foreground"],
            "text-muted": css["muted"],
            "text-disabled": css["muted"],
            "block-hover-background": "transparent",
            "ansi-background": "ansi_default",
            "ansi-foreground": "ansi_default",
        }
        for state in ("", "-hover", "-active"):
            variables[f"scrollbar{state}"] = css["accent" if state else "border"]
            variables[f"scrollbar-background{state}"] = css["background"]
        for prefix in ("block-cursor", "block-cursor-blurred", "input-cursor", "input-selection"):
            variables[f"{prefix}-foreground"] = css["foreground"]
            variables[f"{prefix}-background"] = css["background"]
            variables[f"{prefix}-text-style"] = "bold" if prefix.endswith("blurred") else "reverse"
        variables["input-selection-background"] = "ansi_cyan" if self.uses_terminal_colors else css["border"]
        return TextualTheme(
            name=f"bull-{re.sub(r'[^A-Za-z0-9]', lambda odd: f'_{ord(odd[0])}', self.name)}",
            primary=css["accent"],
            accent=css["accent"],
            foreground=css["foreground"],
            background=css["background"],
            surface=css["background"],
            panel=css["panel"],
            dark=self.dark,
            ansi=self.uses_terminal_colors,
            variables=variables,
        )


def read_themes(user_folder: Path) -> tuple[dict[str, Theme], list[ConfigError]]:
    """The shipped themes and the user's, by name, and what is wrong with those left out."""
    shipped = {path.stem: _read_theme(ConfigFile(path), None) for path in sorted(themes_folder().glob("*.toml"))}
    themes, errors = dict(shipped), []
    for path in sorted(user_folder.glob("*.toml")):
        try:
            file = ConfigFile(path)
            base = str(file.values.pop("extends", path.stem if path.stem in shipped else "dark"))
            if base not in shipped:
                raise file.error("extends", f"extends must be one of {', '.join(shipped)}")
            themes[path.stem] = _read_theme(file, shipped[base])
        except ConfigError as error:
            errors.append(error)
    return themes, errors


def _read_theme(file: ConfigFile, base: Theme | None) -> Theme:
    colors, styles = (dict(base.colors), dict(base.styles)) if base else ({}, {})
    known = [*styles, *(f"colors.{name}" for name in colors)]
    dark = file.values.pop("dark", base is None or base.dark)
    if not isinstance(dark, bool):
        raise file.error("dark", "dark must be true or false")
    for key, value in file.flattened().items():
        if base:
            file.require_known(key, known, "colour or role")
        if not isinstance(value, str):
            raise file.error(key, f"{key} must be a string")
        if key.startswith("colors."):
            if value not in _TERMINAL_COLORS and not re.fullmatch("#[0-9a-fA-F]{6}", value):
                raise file.error(key, 'a colour is "#rrggbb", "default", or one of the 16 such as "bright_blue"')
            colors[key.removeprefix("colors.")] = value
        else:
            try:
                styles[key] = Style.parse(value).update_link(None)
            except StyleSyntaxError as error:
                raise file.error(key, f'"{value}" is not a style such as "bold #ff8800 on #202020"') from error
    return Theme(file.path.stem, dark, colors, styles)
