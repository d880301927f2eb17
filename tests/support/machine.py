"""The checkout, and programs that a machine may lack."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def lacking(reason):
    """Skips a test for want of a program, unless every test must run."""
    (pytest.fail if os.environ.get("FUNDSQL_NO_SKIPS") else pytest.skip)(reason)
