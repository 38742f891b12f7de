"""The first stage: a file into a `Source`, whose cells are as their user sees them."""
