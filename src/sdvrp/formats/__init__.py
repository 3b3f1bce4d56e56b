"""Files in and out: one module for each format, and the few that they share."""
