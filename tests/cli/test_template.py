from support.command import invoke


def test_the_template_solves_as_advised_and_is_never_overwritten(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    advice = invoke("template").stdout.splitlines()[-1].split()
    solved = invoke(*advice[1:], "--strict")
    assert solved.exit_code == 0 and "Proved optimal" in solved.stdout
    (tmp_path / "line.xlsx").write_text("my work")
    assert invoke("template", "line.xlsx").exit_code == 2
    assert (tmp_path / "line.xlsx").read_text() == "my work"
