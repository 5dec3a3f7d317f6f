"""The window and the report. Widgets send edits to one Document and redraw from its signals."""
