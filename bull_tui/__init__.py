"""The command line, the REPL and the full-screen app."""
