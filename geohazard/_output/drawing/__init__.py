"""Maps and charts on paper."""
