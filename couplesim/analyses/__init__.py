"""One module an analysis: a validated scenario in, tidy rows out."""
