"""Reads a built warehouse: views, queries, the summary and explanations."""
