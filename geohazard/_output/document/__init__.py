"""One list of blocks, set as plain text, as a PDF or as a web page."""
