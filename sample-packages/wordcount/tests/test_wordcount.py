from pathlib import Path

import wordcount

PROJECT = Path(__file__).parent.parent


def test_thousands():
    assert wordcount.describe("word " * 1200) == "1,200 words"


def test_a_file_of_the_project():
    assert wordcount.describe((PROJECT / "README.md").read_text()) == "17 words"


def test_the_wheel_is_imported():
    assert "site-packages" in wordcount.__file__
