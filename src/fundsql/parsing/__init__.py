"""Reads cells, dates, numbers and words as people write them. It knows no table and no setting."""
