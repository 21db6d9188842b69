"""The editor: its text, highlighting, completion, and find and replace."""
