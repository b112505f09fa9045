"""This package lays a report's blocks out for a terminal, as Markdown and as HTML."""
