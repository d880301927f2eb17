"""spark://local in processes of its own, and addresses that lead nowhere."""

import socket
import subprocess
import sys

import pytest

import fundsql

RETURNS = "date,A\n2024-01-31,0.01\n2024-02-29,0.02\n"


def test_local_results_outlive_the_process(java, tmp_path):
    def command(*arguments):
        words = [sys.executable, "-m", "fundsql", *arguments, "-w", "spark://local"]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    (tmp_path / "returns.csv").write_text(RETURNS)
    command("run", "returns.csv")
    total = "select round(sum(total_return), 9) as total from monthly_returns"
    assert command("query", total, "-f", "csv") == "total\n0.03\n"


def test_a_wrong_address_is_named_without_its_token():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"sc://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(fundsql.WarehouseError, match=f"Could not connect to {address}: ") as refusal:
            fundsql.open(f"{address}/;token=s3cr3t")
    assert "s3cr3t" not in str(refusal.value)
    for wrong in (f"{address}/?token=s3cr3t", f"{address}/;token=s3=cr3t", "spark://local/;token=s3cr3t"):
        with pytest.raises(fundsql.UsageError, match="address is") as refusal:
            fundsql.open(wrong)
        assert "cr3t" not in str(refusal.value)
    with pytest.raises(fundsql.UsageError, match="sc://host:port for a cluster"):
        fundsql.open("spark://somewhere")
