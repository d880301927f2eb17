"""Input tables that are already in the warehouse."""
