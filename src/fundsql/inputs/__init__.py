"""The way in: files, DataFrames and tables that are already in the warehouse."""
