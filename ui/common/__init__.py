"""Widgets and helpers that every tab uses."""
