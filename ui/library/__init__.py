"""The Library tab and the import preview."""
