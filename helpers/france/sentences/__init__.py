"""What came out, in sentences and captions that stay true whatever the parameters."""
