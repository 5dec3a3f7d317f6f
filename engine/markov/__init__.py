"""Turns a model into numbers."""
