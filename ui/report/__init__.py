"""The MSIL report."""
