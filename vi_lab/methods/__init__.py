"""The methods, a family to a file. `parts` holds what they are made of, and `registry` gives them their names."""
