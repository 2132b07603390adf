"""Running a decision over the rows of files, or a stream over their events."""
