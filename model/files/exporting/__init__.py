"""Cases, plans and studies as files for other programs."""
