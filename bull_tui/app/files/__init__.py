"""Open files: reading, saving, watching, and recovering unsaved text."""
