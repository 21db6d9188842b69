"""The main screen. It joins the files, the editor, the checker and the panes, and holds the keys that work anywhere."""

from __future__ import annotations

from collections.abc import Awaitable, Container
from functools import partial
from importlib import import_module
from typing import Any, ClassVar

from textual import events, on
from textual.app import ComposeResult
from textual.binding import ActiveBinding, BindingType
from textual.dom import DOMNode
from textual.screen import Screen
from textual.timer import Timer

from bull_tui.app.checking import Checker
from bull_tui.app.config.keys import Action, bind
from bull_tui.app.config.reading import ConfigError
from bull_tui.app.config.settings import store_setting
from bull_tui.app.editor.editor_frame import EditorFrame
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.recovery import Recovery
from bull_tui.app.files.workspace import Workspace
from bull_tui.app.host import Host
from bull_tui.app.memory import collect_old_objects_if_many
from bull_tui.app.pane import Export, GoTo, HeadingChanged, HighlightSource, OpenStepper, Pane, RunCommand
from bull_tui.app.storage import reason_of
from bull_tui.app.widgets.dialogs import Choice, Chooser
from bull_tui.app.widgets.still import Still
from bull_tui.app.workbench.arranging import Arranging
from bull_tui.app.workbench.footer import KeyLine, Notice
from bull_tui.app.workbench.frames import Frames
from bull_tui.app.workbench.help import Help
from bull_tui.app.workbench.layout import PANES
from bull_tui.app.workbench.palette import palette
from bull_tui.resources import examples_folder

_FOLLOW_DELAY = 0.12  # longer than the gap between the repeats of a held key
_WATCH_INTERVAL = 1
_AWAY_SECONDS = 15


class Workbench(Screen[None], Still):
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("app.help", "f1", "Show the keys and the language", footer="Help"),
        bind("app.editor", "f2", "Go to the editor", action="show('editor')"),
        bind("app.escape", "escape", "Return to the editor", footer="Editor"),
        bind("app.browser", "f3", "Browse the signature", footer="Browse", action="show('browser')"),
        bind("app.stepper", "f4", "Step through the reductions", footer="Step", action="show('stepper')"),
        bind(
            "app.inspector", "f5", "Inspect how the command was checked", footer="Inspect", action="show('inspector')"
        ),
        bind("app.messages", "f6", "Go round the messages, the goals and the answers, to scroll them"),
        bind("app.goal_details", "shift+f6,f18", "Show or hide the proof term and the numbers of goals"),
        bind("app.arrange", "shift+f2,f14", "Resize or hide the panes"),
        bind("file.save", "ctrl+s", "Save", footer="Save"),
        bind("check.next_problem", "f8", "Go to the next problem", footer="Problem", action="step_problem(1)"),
        bind("check.previous_problem", "shift+f8,f20", "Go to the previous problem", action="step_problem(-1)"),
        bind("check.problems", "f7", "List the problems"),
        bind("check.interrupt", "ctrl+g", "Interrupt what is running"),
        bind("check.pause", "shift+f9,f21", "Pause or resume checking"),
        bind("check.recheck", "", "Check the whole file again"),
        bind("app.maximize", "f9", "Maximize or restore this pane", footer="Zoom"),
        bind("app.palette", "ctrl+p", "Find an action by name", footer="Actions"),
        bind("app.theme", "", "Change the theme"),
        bind("app.toggle_implicit", "", "Show or hide implicit arguments"),
        bind("app.toggle_unicode", "", "Print terms with Unicode signs, or without"),
        bind("app.quit", "ctrl+q", "Quit", footer="Quit"),
        bind("app.cancel", "ctrl+c", "Interrupt, or say how to quit"),
        bind("file.open", "ctrl+o", "Open a file"),
        bind("file.open_example", "", "Open an example"),
        bind("file.new", "ctrl+n", "New file"),
        bind("file.save_as", "ctrl+shift+s", "Save as"),
        bind("file.switch", "ctrl+b", "List the open files"),
        bind("file.next", "ctrl+pagedown", "Next open file", action="cycle(1)"),
        bind("file.previous", "ctrl+pageup", "Previous open file", action="cycle(-1)"),
        bind("file.reload", "", "Reload the file from disk"),
        bind("file.recover", "f10", "Recover unsaved text"),
        bind("file.close", "ctrl+f4", "Close the file"),
    ]

    def __init__(self, app: Host, recovery: Recovery, files: list[OpenFile]) -> None:
        super().__init__()
        self._bull = app
        self.files = Workspace(app, recovery, files, self._file_changed)
        self.checker = Checker(app, self.files, self._results_changed)
        self.editing = EditorFrame(self.files, self.checker, self.follow_soon)
        self.frames = Frames(self.editing, app.folders.state / "layout.json")
        self.notice = Notice()
        self.panes: dict[str, Pane] = {}
        self._following: Timer | None = None
        self.is_loading = True
        """Whether the panes are still being imported. Until then, any input but editing waits."""

    def compose(self) -> ComposeResult:
        yield from (self.frames, KeyLine(lambda: self.frames.active), self.notice, self.editing.editor.completions)

    def on_mount(self) -> None:
        self.frames.restore()
        self.editing.show_file()
        self.action_show("editor")
        self.call_after_refresh(self._after_first_paint)

    def _after_first_paint(self) -> None:
        """The panes import the engine, which takes longer than anyone should wait to see their file."""
        self._bull.jobs.start(self, "panes", lambda _: _pane_classes(), self._load_panes, self._loading_failed)
        if self.files.current.stamp is None:
            self.notify(f"{self.files.current.name} is a new file.")
        self.files.offer_drafts(self.files.recovery.orphans())
        self.set_interval(_WATCH_INTERVAL, self._look_around)

    def _loading_failed(self, why: str) -> None:
        self.is_loading = False
        self._bull.warn(why)

    def _load_panes(self, classes: dict[str, type[Pane]]) -> None:
        self.is_loading = False
        self.checker.start()
        panes = {name: pane_class() for name, pane_class in classes.items()}
        mounts = [self.frames.by_name[name].mount(pane) for name, pane in panes.items()]
        self.call_later(self._panes_mounted, panes, mounts)
        self._bull.hold_keys(lambda: not self.panes)

    async def _panes_mounted(self, panes: dict[str, Pane], mounts: list[Awaitable[None]]) -> None:
        for mount in mounts:
            await mount
        self.panes = self.frames.panes = panes
        self.show_headings()
        self._bull.gather_actions()
        self.follow()

    def _look_around(self) -> None:
        self.files.notice_changes()
        self.checker.notice_loaded_changes()
        if self._bull.jobs.idle_seconds > _AWAY_SECONDS:
            collect_old_objects_if_many()

    @property
    def settled(self) -> bool:
        """Whether everything that the last key set off has finished."""
        return bool(self.panes) and not (self._following or self.checker.waiting or self._bull.jobs.busy)

    def lacks_contents_for(self, active: ActiveBinding | None) -> bool:
        """Whether what a key would act on is still being worked out. A pane may bind no keys until then."""
        id, is_behind = active.binding.id if active else None, self.checker.waiting or self.checker.is_behind
        if id == "app.messages":  # It stops only where there is something to read.
            is_drawing = self._bull.jobs.is_running(self.editing.messages)
            is_drawing |= "goals" in self.panes and self.panes["goals"].is_running_job()
            return is_behind or is_drawing or self._following is not None
        if not self.is_active or (active and active.node is self):
            return False
        if pane := self.panes.get(self.frames.active):
            return is_behind or pane.is_loading
        return is_behind and id == "command_line.run"

    # Keeping the parts in step

    def _file_changed(self) -> None:
        self.editing.show_file()
        self.checker.notice_loaded_changes()

    def _results_changed(self) -> None:
        """The user may be about to type on, so only the messages, the goals and the pane in use follow at once."""
        self.editing.show_results()
        self._tell(["goals", self.frames.active])
        self.follow_soon()

    def follow_soon(self) -> None:
        """Tell the panes once the cursor rests, so that moving it costs the terminal no more than the editor."""
        if self._following is not None:
            self._following.stop()
        self._following = self.set_timer(_FOLLOW_DELAY, self.follow)

    def follow(self) -> None:
        if self._following:
            self._following.stop()
            self._following = None
        self._tell(self.panes)

    def _tell(self, names: Container[str]) -> None:
        view = self.checker.view()
        if view.document and view.document.complete and view.document.has_proofs != self.frames.has_proofs:
            self.frames.has_proofs = view.document.has_proofs
            self.frames.lay_out()
        self.editing.messages.follow(view)
        for name, pane in self.panes.items():
            if name in names and name in self.frames.regions and pane.view != view:
                pane.view = view
                with self._bull.surviving():
                    pane.follow(view)

    def change_look(self, **changes: Any) -> None:
        self._bull.change_look(**changes)
        for pane in self.panes.values():
            pane.view = Pane.view
            pane.restyle()
        self.frames.draw_titles()
        self.editing.show_results()
        self.follow()
        for widget in self.query("*"):
            widget.refresh()

    @on(HeadingChanged)
    def show_headings(self) -> None:
        self.frames.lay_out()

    def on_highlight_source(self, message: HighlightSource) -> None:
        self.editing.highlight(message.span)

    def on_run_command(self, message: RunCommand) -> None:
        from bull_tui.app.answers.pane import AnswersPane

        if isinstance(pane := self.panes.get("answers"), AnswersPane):
            choices = self.frames.choices
            choices.hidden = [name for name in choices.hidden if name != "answers"]
            self.frames.maximized = False
            pane.ask(message.text, message.scope, max(17, round(choices.column * self.size.width) - 3))
            self.frames.lay_out()

    def on_export(self, message: Export) -> None:
        self.files.export(message.text, message.file_name)

    def on_go_to(self, message: GoTo) -> None:
        self.action_show("editor")
        self.editing.go_to(message)

    def on_open_stepper(self, message: OpenStepper) -> None:
        self._bring_up("stepper")
        self.panes["stepper"].open(message.subject)

    # The layout

    def on_resize(self) -> None:
        self.frames.lay_out()
        self.follow_soon()

    def _frame_of(self, node: DOMNode) -> str:
        return next((name for name, frame in self.frames.by_name.items() if frame in node.ancestors_with_self), "")

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if event.widget is self.focused and (name := self._frame_of(event.widget)) not in ("", self.frames.active):
            self._make_active(name)

    def _make_active(self, name: str, enlarged: bool = False) -> None:
        self.frames.active, self.frames.enlarged = name, enlarged and name != "editor"
        self.frames.lay_out()
        if name == "editor":
            self.editing.highlight(None)
        self.follow()

    def _bring_up(self, name: str) -> None:
        self._make_active(name, enlarged=True)
        self.set_focus(self.panes[name].focus_target() if name in self.panes else self.editing.editor)

    def action_show(self, name: str) -> None:
        self._bring_up(name)
        if name in self.panes:
            self.checker.check_now()
            self.panes[name].activate()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "escape" or self.focused is not self.editing.editor or self.frames.maximized

    def action_escape(self) -> None:
        self.frames.maximized = False
        self.editing.close_bars()
        self.action_show("editor")

    def action_maximize(self) -> None:
        self.frames.maximized = not self.frames.maximized
        self._make_active(self.frames.active, self.frames.enlarged)

    def action_messages(self) -> None:
        stops = ["editor"] * bool(self.editing.messages.text)
        stops += [name for name in ("goals", "answers") if name in self.panes and not self.panes[name].is_empty]
        here = "" if self.focused is self.editing.editor else self.frames.active
        name = [*stops, ""][stops.index(here) + 1] if here in stops else next(iter(stops), "editor")
        self._make_active(name or "editor")
        self.set_focus(
            self.panes[name].focus_target()
            if name in self.panes
            else self.editing.messages
            if name
            else self.editing.editor
        )

    def action_goal_details(self) -> None:
        from bull_tui.app.goals.pane import GoalsPane

        if isinstance(pane := self.panes.get("goals"), GoalsPane):
            pane.toggle_details()

    def action_arrange(self) -> None:
        self.action_escape()
        self._bull.open_dialog(Arranging(self.frames))

    # Actions that belong to other parts

    def action_help(self) -> None:
        self._bull.open_dialog(Help("app" if self.frames.active == "editor" else self.frames.active))

    def action_palette(self) -> None:
        self._bull.open_dialog(palette(self._bull, self._run_chosen))

    def _run_chosen(self, action: Action) -> None:
        """Run an action where the focus is if it applies there, and otherwise in the pane that it belongs to."""
        here = [active for active in self.active_bindings.values() if active.binding.id == action.id]
        if not here and (name := self._frame_of(action.owner)):
            self._bring_up(name)
        owner, binding = (here[0].node, here[0].binding) if here else (action.owner, action.binding)
        self.call_later(self._bull.run_action, binding.action, owner)

    def action_theme(self) -> None:
        if self._bull.no_color:
            return self._bull.warn("NO_COLOR is set, so themes have no effect.")
        choices = [Choice(self._bull.look.text(name), partial(self._keep_theme, name)) for name in self._bull.themes]
        self._bull.open_dialog(
            Chooser("Theme", choices, cursor=list(self._bull.themes).index(self._bull.look.theme.name))
        )

    def _keep_theme(self, name: str) -> None:
        self.change_look(theme=self._bull.themes[name])
        try:
            store_setting(self._bull.folders.config / "settings.toml", "theme", name)
        except (ConfigError, OSError) as error:
            self._bull.warn(
                f"The theme will not be remembered: {reason_of(error) if isinstance(error, OSError) else error}."
            )

    def action_toggle_implicit(self) -> None:
        self.change_look(show_implicit=not self._bull.look.show_implicit)
        self.notify(f"Implicit arguments are {'shown' if self._bull.look.show_implicit else 'hidden'}.")

    def action_toggle_unicode(self) -> None:
        self.change_look(unicode_terms=not self._bull.look.unicode_terms)

    def action_interrupt(self) -> None:
        if self.panes and self._bull.jobs.busy:
            self._bull.jobs.interrupt()
        else:
            self.notify("Nothing is running.")

    def action_cancel(self) -> None:
        if self._bull.jobs.busy:
            self.action_interrupt()
        else:
            self.notify(f"{self._bull.way_to('app.quit')} quits.")

    def action_pause(self) -> None:
        self.checker.toggle_pause()

    def action_recheck(self) -> None:
        self.checker.start_afresh()

    def action_step_problem(self, by: int) -> None:
        self.action_show("editor")
        self.checker.when_fresh(lambda: self.editing.assistance.step_problem(by))

    def action_problems(self) -> None:
        self.action_show("editor")
        self.checker.when_fresh(self.editing.assistance.list_problems)

    def action_quit(self) -> None:
        self.files.quit()

    def action_save(self) -> None:
        self.files.save()

    def action_save_as(self) -> None:
        self.files.save_as()

    def action_open(self) -> None:
        self.files.pick(self.files.folder, self.action_escape)

    def action_open_example(self) -> None:
        self.files.pick(examples_folder(), self.action_escape)

    def action_new(self) -> None:
        self.files.show(OpenFile(None))
        self.action_show("editor")

    def action_switch(self) -> None:
        self.files.choose()

    def action_cycle(self, by: int) -> None:
        self.files.cycle(by)

    def action_reload(self) -> None:
        self.files.reload()

    def action_recover(self) -> None:
        self.notice.hide()
        self.files.recover()

    def action_close(self) -> None:
        self.files.close()


def _pane_classes() -> dict[str, type[Pane]]:
    import_module("bull_tui.app.editor.assistance")
    return {name: getattr(import_module(f"bull_tui.app.{name}.pane"), f"{name.title()}Pane") for name in PANES}
