from bull_tui.app.view import View


class Checker:
    waiting = False

    def __init__(self, app, files, changed):
        self.files = files

    def check_now(self): ...
    def hurry(self): ...
    def notice_loaded_changes(self): ...
    def view(self):
        return View(text=self.files.current.buffer.text, cursor=self.files.current.buffer.cursor)

    def state_of(self, a, b):
        return "", "ui.muted"

    def marks_in(self, a, b):
        return ()
