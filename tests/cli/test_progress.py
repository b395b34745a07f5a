from motifsparse_cli.cli import progress
from motifsparse_cli.cli.progress import Messages


def test_a_long_stage_is_logged_with_the_time_left(monkeypatch, capfd):
    now = 0
    monkeypatch.setattr(progress.time, "monotonic", lambda: now)
    messages = Messages(quiet=False, verbose=True)
    for now in range(21):
        messages.progress("Thinning: 9 edges", now / 64)
    lines = capfd.readouterr().err.splitlines()
    assert lines[0].endswith("Thinning: 9 edges")
    assert lines[1:] == ["[ 16.00 s] Thinning: 9 edges; about 48 s left (25%)"]
