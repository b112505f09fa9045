"""`calibrate`: the keys of a spec, fitted to a plant's log."""
