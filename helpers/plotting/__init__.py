"""The style sheet, the axes that figures share, and their export."""
