"""A real Spark on loopback: as a session, through Spark Connect, and as spark://local in processes of its own."""

import os
import shutil
import socket
import subprocess
import sys

import parity
import pytest
from conftest import lacking

import fundsql

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")
RETURNS = "date,A\n2024-01-31,0.01\n2024-02-29,0.02\n"
# The tables are tiny, so compiling code for them takes longer than running it.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


@pytest.fixture(scope="module", autouse=True)
def java():
    if not os.environ.get("JAVA_HOME") and not shutil.which("java"):
        lacking("Spark needs Java 17 or later.")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("JAVA_TOOL_OPTIONS", QUICK_JVM)
        yield


@pytest.fixture(scope="module")
def port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def session(java, port, tmp_path_factory):
    from pyspark.sql import SparkSession

    settings = {
        "spark.master": "local[1]",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": "3g",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": str(port),
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("spark")),
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.codegen.factoryMode": "NO_CODEGEN",
        "spark.sql.ansi.enabled": "false",
    }
    started = SparkSession.builder.config(map=settings).getOrCreate()
    yield started
    started.stop()


def test_a_passed_session_agrees_with_duckdb_and_keeps_its_settings(session):
    build = parity.demo_with_awkward_portfolios
    found, expected = build(session), parity.on_duckdb(build)
    assert parity.all_differences(expected, found) == {}
    assert parity.answers(found) == parity.answers(expected)
    assert session.conf.get("spark.sql.ansi.enabled") == "false"
    assert session.catalog.currentDatabase() == "default"


def test_spark_connect_agrees_with_duckdb_and_a_refused_run_changes_nothing(session, port, cli, tmp_path):
    build, address = parity.awkward_fund_history, f"sc://127.0.0.1:{port}"
    found = build(address, schema="history")
    tables = session.sql("show tables in history").collect()
    (tmp_path / "returns.csv").write_text(RETURNS + "2024-03-31,-7\n")
    refused = cli("run", "returns.csv", "-w", address, "--schema", "history")
    assert refused.status == 1
    assert "returns.csv" in refused.said
    assert session.sql("show tables in history").collect() == tables
    assert parity.all_differences(parity.on_duckdb(build), found) == {}


def test_local_results_outlive_the_process(tmp_path):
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
    with pytest.raises(fundsql.UsageError, match="sc://host:port for a cluster"):
        fundsql.open("spark://somewhere")
