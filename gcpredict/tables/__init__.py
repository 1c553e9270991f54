"""Tables of compounds in the files that people have. `reading.open_table` reads any of them."""
