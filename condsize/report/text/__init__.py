"""This package builds each command's text report as a list of blocks, from its result and the reader's units."""
