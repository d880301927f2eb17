"""`fundsql download`, against servers on loopback that stand for the SEC and FRED. Both addresses are always set."""

import datetime as dt
import io
import os
import re
import threading
import time
import zipfile
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import pairwise

import pytest

from fundsql.inputs.filings.fetching import sites

CONTACT = "A Name name@example.com"
TODAY = dt.date.today()
# The newest quarter that the server has is the one before last.
NEWEST = 4 * TODAY.year + (TODAY.month - 1) // 3 - 2


def quarter(back):
    return f"{(NEWEST - back) // 4}q{(NEWEST - back) % 4 + 1}"


@cache
def zipped():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("table.txt", "x" * 100_000)
    return packed.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, name = self.server, self.path.rpartition("/")[2]
        server.asked.append((self.command, name, self.headers["User-Agent"], time.monotonic()))
        fault = (server.faults.get(name) or [None]).pop(0) if self.command == "GET" else None
        fault = server.answer_to_head if self.command == "HEAD" else fault
        pages = {"page": b"<html>Sorry</html>", "marked page": b"\xef\xbb\xbf<html>Sorry</html>"}
        body = pages.get(fault) or server.body_of(self.path)
        if body is None or isinstance(fault, int):
            return self.send_error(fault or 404)
        self.send_response(302 if fault == "redirect" else 200)
        self.send_header("Location", f"{server.elsewhere}/{name}")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.command == "GET" and self.wfile.write(body[:50] if fault == "short" else body)

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


def of_the_sec(path):
    if found := re.search(r"/(\d{4})q(\d)(_nport|_rr1|)\.zip$", path):
        return zipped() if 4 * int(found[1]) + int(found[2]) - 1 <= NEWEST else None
    if found := re.search(r"/data/(other/)?fails-deliver-data/cnsfails(\d{4})(\d\d)([ab])", path):
        is_out = 4 * int(found[2]) + (int(found[3]) - 1) // 3 <= NEWEST
        return zipped() if is_out and bool(found[1]) == (found[4] == "b") else None
    return b'{"data": []}' if path.endswith(".json") else b"a,b\n" if f"{TODAY.year - 1}.csv" in path else None


def of_fred(path):
    return zipped() if path.endswith(".zip") else b"observation_date,DTB3\n2024-01-02,5.25\n"


@pytest.fixture
def servers(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(sites, "SECONDS_BEFORE_RETRIES", (0.01, 0.01))
    monkeypatch.setattr(sites, "SECONDS_BETWEEN_REQUESTS", 0)
    started = [HTTPServer(("127.0.0.1", 0), Handler) for _ in range(2)]
    for server, body_of in zip(started, (of_the_sec, of_fred), strict=True):
        server.asked, server.faults, server.answer_to_head, server.body_of = [], {}, None, body_of
        server.address, server.elsewhere = (f"http://127.0.0.1:{s.server_port}" for s in (server, started[1]))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield started
    for server in started:
        server.shutdown()
        server.server_close()


@pytest.fixture
def download(cli, servers):
    sec, fred = servers
    addresses = ("--sec-url", sec.address, "--fred-url", fred.address)
    return lambda *flags, contact=CONTACT: cli("download", "sec", "sec", "--contact", contact, *addresses, *flags)


def fetched(server):
    return [name for method, name, *_ in server.asked if method == "GET"]


def test_it_fetches_what_a_rating_needs_and_then_only_what_is_new(download, servers, tmp_path):
    sec, fred = servers
    done = download()
    names = {path.name for path in (tmp_path / "sec").iterdir()}
    assert done.status == 0
    for ending, count in (("_nport.zip", 13), (".zip", 8), ("_rr1.zip", 6)):
        assert {n for n in names if re.fullmatch(rf"\d+q\d{ending}", n)} == {quarter(n) + ending for n in range(count)}
    assert sum(name.startswith("cnsfails") for name in names) == 24
    assert len(names) == 51 + 4
    assert f"To fetch: 55 files, {51 * len(zipped()) / 1e6:.1f} MB in all." in done.said.partition("1 of 55")[0]
    assert f"Not yet published: {quarter(-1)}_nport.zip" in done.said
    assert "Warning" not in done.said
    assert {agent for *_, agent, _ in sec.asked} == {CONTACT}
    assert {agent for *_, agent, _ in fred.asked} == {sites.ANONYMOUS}

    (tmp_path / "sec" / f"{quarter(3)}.zip").unlink()
    for name in ("DTB3.csv", f"{quarter(4)}.zip"):
        os.utime(tmp_path / "sec" / name, (0, 0))
    sec.asked.clear()
    assert download().status == 0
    assert fetched(sec) == [f"{quarter(3)}.zip"]
    assert len(fetched(fred)) == 2


def test_a_dry_run_fetches_nothing(download, servers, tmp_path):
    assert f"{quarter(0)}_nport.zip\t{len(zipped())}" in download("--dry-run").out
    assert fetched(servers[0]) == []
    assert not (tmp_path / "sec").exists()


def test_failures_are_tried_again_and_a_redirect_elsewhere_gets_no_contact(download, servers, tmp_path):
    sec, fred = servers
    faults = [[429, 503], ["short"], ["page"], ["redirect"]]
    sec.faults = {f"{quarter(n)}_nport.zip": own for n, own in enumerate(faults)} | {f"{quarter(5)}.zip": [404]}
    done = download()
    assert done.status == 0
    assert all((tmp_path / "sec" / f"{quarter(n)}_nport.zip").read_bytes() == zipped() for n in range(4))
    assert f"{quarter(3)}_nport.zip" in fetched(fred)
    assert {agent for *_, agent, _ in fred.asked} == {sites.ANONYMOUS}
    assert f"may have gaps: {quarter(5)}.zip." in done.said


@pytest.mark.parametrize(
    ("fault", "said"), [("short", "it broke off after 50 of"), (403, "does not accept the contact")]
)
def test_a_file_that_keeps_failing_leaves_no_part_behind(download, servers, tmp_path, fault, said):
    servers[0].faults = {f"{quarter(11)}_nport.zip": [fault] * 3}
    done = download()
    assert done.status == 1
    assert said in done.said
    assert [path.name for path in (tmp_path / "sec").iterdir()] == [f"{quarter(12)}_nport.zip"]


def test_a_zip_that_was_cut_short_or_an_error_page_is_fetched_again(download, servers, tmp_path):
    (tmp_path / "sec").mkdir()
    (cut_short := tmp_path / "sec" / f"{quarter(2)}_nport.zip").write_bytes(zipped()[:500])
    servers[1].faults = {"fredgraph.csv?id=DTB3": ["marked page"]}
    assert download().status == 0
    assert cut_short.read_bytes() == zipped()
    assert (tmp_path / "sec" / "DTB3.csv").read_bytes() == of_fred("")


def test_a_site_that_refuses_head_requests_gives_the_same_files(download, servers):
    expected = download("--dry-run").out
    servers[0].answer_to_head = 405
    assert download("--dry-run").out == expected


def test_a_failure_at_fred_does_not_hold_up_the_secs_files(download, servers, tmp_path):
    servers[1].answer_to_head, servers[1].faults = 503, {"fredgraph.csv?id=DTB3": [503] * 3}
    done = download()
    assert done.status == 1
    assert "DTB3 cannot be fetched" in " ".join(done.said.split())
    assert len(list((tmp_path / "sec").iterdir())) == 51 + 3


def test_no_second_has_over_ten_requests(servers, monkeypatch):
    monkeypatch.undo()
    monkeypatch.setenv("no_proxy", "*")
    site = sites.Site(servers[0].address, CONTACT)
    for _ in range(11):
        site.size_of("files/company_tickers_mf.json")
    assert sum(later[-1] - earlier[-1] for earlier, later in pairwise(servers[0].asked)) > 1


@pytest.mark.parametrize("contact", ["Name", "name@example.com", "Name a@example.com\nX: y"])
def test_a_contact_needs_a_name_and_an_address(download, servers, contact):
    assert download(contact=contact).status == 2
    assert servers[0].asked == []
