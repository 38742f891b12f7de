"""Read a laboratory's table in three stages: `cells`, `table` and `specimens`.

Every choice leaves a note. What can be read in two ways is a doubt, never a silent guess.
"""
