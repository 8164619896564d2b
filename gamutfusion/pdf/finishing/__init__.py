"""A page made to suit the product: its size, its bleed, and the report for the customer."""
