"""The signature browser."""
