"""What goes out: tables, rasters, sheets, documents and the page."""
