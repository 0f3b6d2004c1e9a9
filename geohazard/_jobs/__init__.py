"""One package a job. They are siblings: only design and records may be imported by another."""
