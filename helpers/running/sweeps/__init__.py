"""Many runs of one notebook, on this machine or on a cluster."""
