"""Accelerograms: reading, processing, and the coefficients that follow. No lookup imports this."""
