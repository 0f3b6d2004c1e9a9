"""One writer a format. Each takes screened batches as they come."""
