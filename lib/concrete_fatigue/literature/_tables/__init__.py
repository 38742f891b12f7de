"""The tables that the papers print, for any series of tests."""
