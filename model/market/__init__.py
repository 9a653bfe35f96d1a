"""How the market behaves: the rivals' answer and demand curves."""
