import sys

import pytest

from certify import InputError
from certify.basics.files import atomic_output, check_output


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "out.txt"
    target.write_text("old")

    def interrupted():
        with atomic_output(target) as stream:
            stream.write(b"new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "old")]
    with atomic_output(target) as stream:
        stream.write(b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", "new")]


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
def test_an_input_is_protected_under_any_name(tmp_path, link):
    source, alias = tmp_path / "g.txt", tmp_path / "alias.txt"
    source.write_text("0 1\n")
    getattr(alias, link)(source)
    with pytest.raises(InputError, match="already in use"):
        check_output(alias, [None, source])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing/out", "no such folder"), (".", "ordinary"), ("x" * 300, "cannot be written")],
    ids=lambda text: text[:20],
)
def test_a_path_that_cannot_be_a_file(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        check_output(tmp_path / name)


@pytest.mark.skipif(sys.platform != "linux", reason="/proc refuses new files, even to root")
def test_a_folder_that_takes_no_files_is_found_out_beforehand(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        check_output("/proc/out.txt")
    check_output(tmp_path / "out.txt")
    assert not list(tmp_path.iterdir())
