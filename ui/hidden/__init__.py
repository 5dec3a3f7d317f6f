"""The Hidden faults tab."""
