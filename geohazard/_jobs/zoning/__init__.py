"""The files of a zoning map."""
