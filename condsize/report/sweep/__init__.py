"""This package shows a sweep: its summary for the terminal, and its rows in a file."""
