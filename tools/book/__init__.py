"""The book, its decks and its JupyterLite site."""
