"""The colour map: it sends each colour to one printable colour, wherever in a picture it stands."""
