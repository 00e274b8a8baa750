"""Notebooks as a book, decks, articles, handouts or JupyterLite; and two runs compared."""
