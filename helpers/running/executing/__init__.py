"""One run of a notebook, in a kernel or in a fork."""
