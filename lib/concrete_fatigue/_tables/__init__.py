"""Tables: the bundled data, users' files, and the audit of published values."""
