"""A real Spark on loopback, as a session and through Spark Connect."""

import socket

import pytest
from support import parity

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")
RETURNS = "date,A\n2024-01-31,0.01\n2024-02-29,0.02\n"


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
        "spark.log.level": "OFF",
        "spark.sql.ansi.enabled": "false",
        # The rest save time on tiny tables.
        "spark.sql.shuffle.partitions": "1",
        "spark.buffer.pageSize": "256k",
        "spark.sql.ui.explainMode": "simple",
        "spark.sql.constraintPropagation.enabled": "false",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.codegen.factoryMode": "NO_CODEGEN",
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
    assert "F00A" in cli("show", "overall_ratings", "--id", "F00A", "-w", address, "--schema", "history").out
    assert parity.all_differences(parity.on_duckdb(build), found) == {}


def test_the_checks_agree_with_duckdb(session):
    found = parity.flawed_series(session, schema="flawed")
    assert parity.all_differences(parity.on_duckdb(parity.flawed_series), found) == {}
