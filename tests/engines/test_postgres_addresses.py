"""The forms of a Postgres address that people have. No password is shown or kept."""

import pytest
from psycopg.conninfo import conninfo_to_dict
from support.postgres import execute, new_role

FORMS = [
    "port=5432 password='s3cr3t' user=visitor host={host} dbname={dbname}",
    " dbname = {dbname} host={host} user=visitor password=s3cr3t",
    "postgresql+psycopg://visitor:s3cr3t@/{dbname}?host={host}",
    "POSTGRES://visitor:s3cr3t@/{dbname}?host={host}",
    "jdbc:postgresql:///{dbname}?host={host}&user=visitor&password=s3cr3t&currentSchema=public",
]


def test_each_form_connects_under_our_name(cli, address, tmp_path):
    new_role(address, "visitor")
    execute(address, "create schema fundsql authorization visitor")
    forms = [form.format(**conninfo_to_dict(address)) for form in FORMS]
    built = cli("run", "returns.csv", "-w", forms[0])
    assert built.status == 0
    assert "cr3t" not in built.said + str(execute(address, "select * from fundsql.run_info"))
    asked = ("query", "select current_user || ' ' || current_setting('application_name') as who", "-f", "csv", "-w")
    assert [cli(*asked, form).out for form in forms] == ["who\nvisitor fundsql\n"] * len(forms)
    assert cli(*asked, forms[-1] + "&ApplicationName=nightly").out == "who\nvisitor nightly\n"
    assert [path.name for path in tmp_path.iterdir()] == ["returns.csv"]


@pytest.mark.parametrize(
    ("form", "phrase"),
    [
        ("postgresql://me:s3cr3t@/db?host={}", "Could not connect to postgresql:///db"),
        ("postgresql://me:s3%40cr3t@/db?host={}", "Could not connect to postgresql:///db"),
        ("postgresql:///db?host={}&password=s3cr3t", "Could not connect to postgresql:///db"),
        ("jdbc:postgresql://?host={}&password=s3@cr3t", "Could not connect to postgresql:///"),
        ("host={} password=s3cr3t", "Could not connect to postgresql:///"),
        ("postgresql://me:s3@cr3t@/db?host={}", "Could not connect"),
        ("postgresql://me:s3/cr3t@/db?host={}", "malformed"),
        ("postgresql://me:s3cr3t%@/db?host={}", "malformed"),
        ("postgresql:///db;password=s3cr3t?host={}", "malformed"),
        ("postgresql:///db?host={}&pwd=s3cr3t", "malformed"),
        ("host={} password=my s3cr3t", "malformed"),
        ("host={};password=s3cr3t", "malformed"),
        ("host={} sslmode=require,password=s3cr3t", "malformed"),
    ],
)
def test_a_wrong_address_is_refused_without_its_password(cli, tmp_path, form, phrase):
    outcome = cli("show", "ratings", "-w", form.format(tmp_path))
    assert outcome.status == 1
    assert phrase in outcome.said
    assert "cr3t" not in outcome.said
