"""The In service tab."""
