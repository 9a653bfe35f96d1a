"""Names, numbers, units and sentences, as people write them."""
