"""The goals view."""
