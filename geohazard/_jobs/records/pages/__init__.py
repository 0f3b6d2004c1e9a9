"""Processed accelerograms, as blocks and as a figure."""
