"""A service log in a spreadsheet, as events of the service record."""
