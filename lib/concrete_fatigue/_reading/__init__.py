"""Read a laboratory's table in four stages: `cells`, `table`, `specimens` and `review`.

Every choice leaves a note. What can be read in two ways is a doubt, never a silent guess.
"""
