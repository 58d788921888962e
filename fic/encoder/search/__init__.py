"""The ways of finding domains, and the fit of one to a range."""
