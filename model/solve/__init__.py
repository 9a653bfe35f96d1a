"""Finding plans, proving bounds and explaining why no plan exists."""
