import io
import os
import shutil
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

import pytest
from support.machine import ROOT, lacking

import fundsql
from fundsql.cli import main
from fundsql.contract.resources import DEMO_DIR

# These folders share cached builds, which live in one process.
SHARING = {
    **dict.fromkeys(("returns", "performance", "rating", "mpt"), "funds"),
    **dict.fromkeys(("holdings", "style"), "portfolios"),
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share builds go to one worker. Spark takes the longest, so it starts first."""
    for item in items:
        folder = item.path.parent.name
        item.add_marker(pytest.mark.xdist_group(SHARING.get(folder, f"{folder}.{item.path.stem}")))
    items.sort(key=lambda item: item.path.name != "test_spark.py")


@pytest.fixture(scope="module")
def java():
    if not os.environ.get("JAVA_HOME") and not shutil.which("java"):
        lacking("Spark needs Java 17 or later.")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        # The tables are tiny, so optimising code for them takes longer than running it.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        yield


@pytest.fixture(scope="session")
def real_data():
    """Publishers' files, which the project may not carry."""
    folder = (ROOT / os.environ.get("FUNDSQL_REAL_DATA", "../shared/data")).resolve()
    if not folder.is_dir():
        pytest.skip("The real files are absent. Point FUNDSQL_REAL_DATA at them.")
    return folder


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo's warehouse. Tests only read it."""
    warehouse = tmp_path_factory.mktemp("demo") / "funds.duckdb"
    fundsql.run(DEMO_DIR, warehouse=warehouse)
    return warehouse


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def said(self):
        """Both streams as one line, so that a phrase is found wherever it wraps."""
        return " ".join(f"{self.out} {self.err}".split())


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command line in an empty folder, 80 columns wide."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["fundsql", *map(str, arguments)])
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stopped:
            main()
        return Outcome(stopped.value.code or 0, out.getvalue(), err.getvalue())

    return call
