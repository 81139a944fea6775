from typer.testing import CliRunner

from app.main.cli import cli


def test_a_roster_is_planned_and_checked_from_the_shell(tmp_path):
    (case := tmp_path / "case").mkdir()
    rows = "duty,kind,clock_in,clock_out", *(f"{n},day,{5 + n}:00,{13 + n}:00" for n in range(6))
    (case / "duties.csv").write_text("\n".join(rows))
    (case / "rules.csv").write_text("rule,value\npattern,6+1\n")
    out, run = str(tmp_path / "out"), CliRunner().invoke
    assert "proven optimal" in run(cli, ["plan", "rosters", str(case), "--out", out]).output
    assert run(cli, ["check", "rosters", str(case), out]).exit_code == 0
    refused = run(cli, ["check", "rosters", str(case), out, "--set", "pattern=5+2"])
    assert (refused.exit_code, "begins 6 days at work" in refused.output) == (1, True)
