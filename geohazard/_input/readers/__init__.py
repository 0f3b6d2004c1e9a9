"""One reader a format. Each gives batches of rows, with the user's values as they were."""
