"""The full-screen app. `launch.run` starts it, and `pane.Pane` is what each pane builds on."""
