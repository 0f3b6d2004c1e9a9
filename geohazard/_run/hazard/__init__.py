"""Standard 2800's hazard as a job, and the options that decide it."""
