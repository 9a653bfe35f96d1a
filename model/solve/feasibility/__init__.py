"""Whether a plan exists, and what would let one."""
