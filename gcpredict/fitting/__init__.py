"""Making parameter sets from measurements, and scoring them."""
