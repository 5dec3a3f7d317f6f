"""Charts as plain descriptions, drawn by pyqtgraph on screen and by a painter in the report."""
