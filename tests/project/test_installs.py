"""Real installs, each into an environment of its own, run the demo outside the checkout."""

import sys
from pathlib import Path

import pytest
from support.environments import installed, run
from support.machine import ROOT, lacking


def wheel(folder):
    """Built from the source archive, so that too must be whole."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(_):
    """This installs the last commit, without the changes since."""
    if not (ROOT / ".git").exists():
        lacking("This copy is no git checkout.")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_install_carries_all_that_the_demo_needs(source, tmp_path):
    environment = tmp_path / "environment"
    programs = installed(environment, "--no-compile", source(tmp_path))
    python, fundsql = programs / "python", programs / "fundsql"

    found = run(python, "-c", "import fundsql.contract.resources as r; print(r.SQL_DIR)", cwd=tmp_path)
    assert Path(found.strip()) == next(environment.rglob("site-packages/fundsql/sql")).resolve()
    assert "Overall ratings in Large Blend" in run(fundsql, "demo", cwd=tmp_path)
    assert (tmp_path / "demo-report.html").exists()

    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "mine.sql").write_text("select count(*) as n from {{ ref('fund_spells') }}")
    (tmp_path / "returns.csv").write_text("date,A,B\n2024-01-31,0.01,0\n2024-02-29,0.02,0.01\n")
    run(fundsql, "run", "returns.csv", "--models", "models", cwd=tmp_path)
    assert run(fundsql, "show", "mine", "--format", "csv", cwd=tmp_path) == "n\n2\n"
