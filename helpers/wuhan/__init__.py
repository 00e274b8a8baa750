"""Notebook 05: the SLEIR model of Wuhan's lockdown, and its fit."""
