"""Specimens in, typed results out.

What a reader should know about a result is a value from `findings`. Only `wording` and `overview`
have sentences.
"""
