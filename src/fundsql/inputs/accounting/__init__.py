"""What each step of the way in reports: the rows that were read, and why the others were not."""
