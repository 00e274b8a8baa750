"""The scores of docs/study.md."""
