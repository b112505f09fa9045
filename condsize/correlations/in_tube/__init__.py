"""Condensation inside a tube: its coefficients, its two-phase pressure drop, and flooding under reflux."""
