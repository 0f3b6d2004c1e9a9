"""Which cells of a table say where its rows are."""
