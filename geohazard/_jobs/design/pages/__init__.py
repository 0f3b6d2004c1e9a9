"""Design results and the report, as blocks and plots."""
