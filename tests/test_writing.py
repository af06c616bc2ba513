"""Commands write whole files, and never over an input or a file that is not theirs."""

import errno
import os

import pytest
from homework.test_class import assigned, run
from homework.test_late_work import contents

TABLE = "name,x,relation,rhs\nmax,1,,\nwood,1,<=,4\n"


def refused(folder, *arguments):
    before = contents(folder)
    result = run(*arguments)
    assert result.exit_code == 2 and contents(folder) == before
    return result.stderr


def test_an_export_never_replaces_its_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.csv").write_text(TABLE)
    os.link("m.csv", "same.csv")
    for output in ("m.csv", tmp_path / "m.csv", "same.csv"):
        assert "this command's input" in refused(tmp_path, "export", "m.csv", "-o", output)
    for _ in range(2):
        assert run("export", "m.csv", "-o", "steps.csv").exit_code == 0


def test_an_export_never_replaces_an_assignments_file(tmp_path):
    assigned(tmp_path / "hw", ["Ada"], "--task", "simplex")
    for name in ("assignment.json", "keys.tex"):
        output = tmp_path / "hw/teacher" / name
        assert "homework" in refused(tmp_path, "export", "workshop", "-o", output)


@pytest.mark.parametrize("ending", [".tex", ".html"])
def test_a_key_replaces_only_a_key_that_sagitta_wrote_and_nobody_edited(tmp_path, ending):
    key = tmp_path / f"exam-key{ending}"
    command = ("exercise", "--task", "simplex", "-o", tmp_path / f"exam{ending}", "--seed")
    key.write_text("The teacher's own.")
    assert "did not write it" in refused(tmp_path, *command, 1)
    key.unlink()
    assert run(*command, 1).exit_code == run(*command, 2).exit_code == 0
    text = key.read_text(encoding="utf-8")
    assert "seed 2" in text
    key.write_text(text.replace("optimum", "best"), encoding="utf-8")
    assert "has been edited" in refused(tmp_path, *command, 3)


def test_a_failed_write_leaves_every_file_as_it_was(tmp_path, monkeypatch):
    assigned(tmp_path / "hw", ["Ada"], "--task", "simplex")
    (roster := tmp_path / "roster.txt").write_text("Ada\nEmmy\n")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    said = refused(tmp_path, "assign", roster, "--task", "simplex", "-o", tmp_path / "hw")
    assert "assignment.json: No space left" in said
