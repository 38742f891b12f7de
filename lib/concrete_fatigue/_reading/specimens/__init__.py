"""The third stage: a table into `Readings`."""
