"""Earlier releases, taken from the git history."""

import os
import shutil
import subprocess
import sys

import pytest

from support.machine import ROOT

COMMITS = {"1.0.0": "32f6e6e", "1.1.0": "9571216"}


class Release:
    def __init__(self, version, folder):
        archive, self._tree = folder / "release.zip", folder / "release"
        if subprocess.run(["git", "archive", "-o", archive, COMMITS[version]], cwd=ROOT, check=False).returncode:
            pytest.skip("This copy lacks the history.")
        shutil.unpack_archive(archive, self._tree)
        self.demo = self._tree / "fixtures" / "demo"

    def cli(self, *words):
        environment = os.environ | {"PYTHONPATH": str(self._tree / "src")}
        subprocess.run([sys.executable, "-m", "fundsql", *words], env=environment, check=True, capture_output=True)
