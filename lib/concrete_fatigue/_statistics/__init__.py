"""Arrays in, frozen results out: no files, printing or plotting."""
