"""This package reads the coolant: ``substance`` says what it is, and ``state`` gives its temperatures and flow."""
