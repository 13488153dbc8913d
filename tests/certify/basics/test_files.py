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


@pytest.mark.parametrize(("name", "cause"), [("missing/out", "no such folder"), (".", "ordinary")])
def test_a_path_that_cannot_be_a_file(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        check_output(tmp_path / name)
