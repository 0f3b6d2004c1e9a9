"""Runs any job for a place, a list of sites or an area."""
