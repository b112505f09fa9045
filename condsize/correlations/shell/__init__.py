"""Heat transfer and pressure drop of a flow across the tube bundle in a shell, whether it is vapour or coolant."""
