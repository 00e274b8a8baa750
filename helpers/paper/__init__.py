"""One run of any notebook: its parameters, sentences, claims and saved results."""
