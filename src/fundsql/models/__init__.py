"""Loads, orders, renders and plans the SQL models, and fits the ellipse."""
