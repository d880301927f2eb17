"""A long run shows its progress in a log too."""

from types import SimpleNamespace

from fundsql.cli import terminal


def test_a_log_gets_a_line_each_half_minute(monkeypatch, capsys):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=lambda: clock.now))
    with terminal.showing_progress() as progress:
        for done, clock.now in enumerate([29, 31, 60, 61]):
            progress(f"step_{done}", done, 4)
    assert capsys.readouterr().err.splitlines() == ["Step 2 of 4: step_1", "Step 4 of 4: step_3"]
