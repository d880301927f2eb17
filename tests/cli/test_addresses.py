"""What is nearly an address is neither repeated nor taken for a file's name."""

import pytest

from fundsql.engines.addresses import dialect_of


@pytest.mark.parametrize(
    "address",
    [
        "mysql://me:s3cr3t@localhost/db",
        "postgresql:/me:s3cr3t@localhost/db",
        "'postgresql://localhost/db?password=s3cr3t'",
        "jdbc:postgresql:db?password=s3cr3t",
        "me:s3cr3t@localhost",
        "me/s3cr3t@localhost",
        "localhost:5432:db:me:s3cr3t",
        "Host=localhost;Password=s3cr3t",
        "Driver={PostgreSQL};Server=localhost;Pwd=s3cr3t",
        "Server=localhost;Key=s3cr3t",
        "PGPASSWORD=s3cr3t funds.duckdb",
        "md:funds?motherduck_token=s3cr3t",
    ],
)
def test_an_unknown_address_is_refused_unrepeated(cli, tmp_path, address):
    for command in (("run", "returns.csv"), ("show", "ratings")):
        outcome = cli(*command, "-w", address)
        assert (outcome.status, "cr3t" in outcome.said) == (2, False)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["day=2024-12-31/funds.duckdb", "at 12:30.duckdb", "me@work.db", r"C:\funds", "funds"])
def test_an_odd_file_name_is_still_a_file(name):
    assert dialect_of(name) == "duckdb"


def test_an_address_given_as_an_input_is_not_repeated(cli):
    outcome = cli("run", "postgresql://me:s3cr3t@localhost/db")
    assert (outcome.status, "cr3t" in outcome.said) == (2, False)
