"""Starts or joins the Spark session that a warehouse address names."""

from __future__ import annotations

import os
import re
import shutil
import socket
from pathlib import Path
from typing import Any

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from fundsql.contract.errors import UsageError, WarehouseError
from fundsql.engines.addresses import SECRET
from fundsql.engines.base import Limits

DEFAULT_FOLDER = "fundsql-spark"
DEFAULT_PORT = 15002


def open_session(warehouse: Any, limits: Limits) -> tuple[Any, str, bool]:
    """The session, a label for messages, and whether it can read this machine's files."""
    if not isinstance(warehouse, str):
        return warehouse, "the Spark session", False
    if warehouse.startswith("sc://"):
        return *_remote(warehouse), False
    local = re.fullmatch(r"spark://local(?:/(.*))?", warehouse)
    if not local or SECRET.search(warehouse):
        raise UsageError("A Spark address is spark://local, spark://local/FOLDER, or sc://host:port for a cluster.")
    return _local(Path(local[1] or DEFAULT_FOLDER).absolute(), limits), warehouse, True


def _remote(address: str) -> tuple[Any, str]:
    place = re.match(r"sc://(\[[\w:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?=/?$|/(;\w+=[^;=]*)+$)", address)
    if not place:
        raise UsageError("A Spark Connect address is sc://host:port, or sc://host:port/;key=value;key=value.")
    host, port = place[1].strip("[]"), int(place[2] or DEFAULT_PORT)
    try:
        # The client would retry a wrong address for ten minutes.
        socket.create_connection((host, port), timeout=10).close()
    except (OSError, OverflowError) as problem:
        raise WarehouseError(
            f"Could not connect to sc://{host}:{port}: {problem}. Check the address, and that Spark Connect is up."
        ) from None
    from pyspark.sql.connect.session import SparkSession as ConnectSession

    return ConnectSession.builder.remote(address).create(), place[0]


def _local(folder: Path, limits: Limits) -> Any:
    if not os.environ.get("JAVA_HOME") and not shutil.which("java"):
        raise WarehouseError("spark://local needs Java 17 or later. Install it, or set JAVA_HOME.")
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    threads = limits.threads or os.cpu_count() or 1
    amount, unit = re.findall(r"([\d.]+) ?(\w)", (limits.memory or "4GB").lower())[0]
    tables = (folder / "tables").as_uri()
    folder.mkdir(parents=True, exist_ok=True)
    settings = {
        "spark.app.name": "fundsql",
        "spark.master": f"local[{threads}]",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": f"{max(512, int(float(amount) * 1024 ** ('kmgt'.index(unit) - 1)))}m",
        "spark.driver.extraJavaOptions": f'-Dderby.stream.error.file="{folder / "metastore.log"}"',
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.sql.shuffle.partitions": str(threads),
        # The catalog is kept on disk, so that results outlive the process.
        "spark.sql.catalogImplementation": "hive",
        "spark.sql.warehouse.dir": str(folder / "tables"),
        "spark.hadoop.javax.jdo.option.ConnectionURL": f"jdbc:derby:;databaseName={folder / 'metastore'};create=true",
    }
    try:
        session = SparkSession.getActiveSession() or SparkSession.builder.config(map=dict(settings)).getOrCreate()
    except PySparkException as problem:
        raise WarehouseError(f"Spark did not start: {problem} It needs Java 17 or later.") from problem
    if not str(session.conf.get("spark.sql.warehouse.dir")).endswith((str(folder / "tables"), tables[7:])):
        raise WarehouseError("This program already runs Spark on another folder. Pass that session as the warehouse.")
    return session
