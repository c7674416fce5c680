import json

from click.testing import CliRunner

from fwsite.cli.words import words


def preview(tmp_path, content):
    path = tmp_path / "list"
    path.write_bytes(content)
    return CliRunner().invoke(words, ["preview", str(path)])


def test_preview_prints_each_word_once_and_reports_duplicates_apart(tmp_path):
    result = preview(tmp_path, "word;category\nimbécile;hate\nkill;\nKill;\n".encode("utf-16"))
    assert result.exit_code == 0
    assert [json.loads(line) for line in result.stdout.splitlines()] == [
        {"word": "imbécile", "category": "hate"},
        {"word": "kill", "category": None},
    ]
    assert "Line 4: “Kill” is a duplicate" in result.stderr


def test_a_bad_row_prints_no_words_and_fails_with_its_line(tmp_path):
    result = preview(tmp_path, b"word,category\nkill,violence\nidiot,rude\n")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "Line 3" in result.stderr


def test_an_unclear_table_is_read_once_its_column_is_given(tmp_path):
    assert "--column 2: “Wort”, “dork”" in preview(tmp_path, b"Nr;Wort\n1;dork\n").stderr
    result = CliRunner().invoke(words, ["preview", str(tmp_path / "list"), "--column", "2"])
    assert json.loads(result.stdout)["word"] == "dork"
