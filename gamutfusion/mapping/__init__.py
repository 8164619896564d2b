"""From a picture's original colours to printable ones."""
