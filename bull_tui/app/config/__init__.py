"""What a user can configure: settings, keys and themes."""
