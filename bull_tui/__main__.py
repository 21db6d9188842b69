"""`python -m bull_tui`."""

from bull_tui.cli import main

main()
