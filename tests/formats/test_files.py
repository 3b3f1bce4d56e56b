import os
import zipfile

import pytest

import sdvrp
from sdvrp.formats import files


def test_a_failed_write_leaves_the_old_file_and_no_draft(save, tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    path = save("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(sdvrp.InputError, match="cannot write: no space left"):
        files.write_whole(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_checking_a_path_changes_nothing(save, tmp_path):
    path = save("old")
    files.require_writable(path)
    files.require_writable(tmp_path / "new.csv")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing/plan.csv", "does not exist"),
        ("folder.csv", "a folder"),
        ("plan.txt", "must end in"),
        ("case.csv", "this is an input"),
        ("x" * 300 + ".csv", "cannot write"),
    ],
    ids=lambda text: text[:16],
)
def test_an_unwritable_path_is_refused(save, tmp_path, name, message):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(sdvrp.InputError, match=message):
        files.require_writable(tmp_path / name, [".csv"], keep=[save("data")])


def test_the_size_limit_covers_what_a_workbook_unpacks_to(save, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1_000)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 2_000)
    for path in (save(" " * 2_000), tmp_path / "packed.xlsx"):
        with pytest.raises(sdvrp.InputError, match="limit of 1,000 bytes"):
            sdvrp.read(path)
