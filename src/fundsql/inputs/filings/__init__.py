"""Filings with the SEC."""
