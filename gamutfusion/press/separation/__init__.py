"""From printable colours to the values on the plates."""
