"""Single-phase heat transfer and friction of the coolant: in a plain bore, an annulus, or with ribs or an insert."""
