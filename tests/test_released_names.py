"""The names that the first release exported or documented."""

from pkgutil import resolve_name

import pytest

NAMES = {
    "fwsite.matching": """MAX_FILE_BYTES MAX_WORDS MAX_WORD_LENGTH FileError Folded InvalidWord
        Match Matcher Row WordEntry WordList clean_word decode_text entry_to_json find_header fold
        read_rows read_word_list spreadsheet_safe word_key write_csv""",
    "fwsite.classifier": "ALGORITHMS Model ModelFileError describe load shipped_path",
    "fwsite.classifier.retraining": "MIN_EXAMPLES Example Retrained retrain",
    "fwsite.screening": """MAX_DOMAINS MAX_DOMAIN_FILE_BYTES MAX_PICTURE_BYTES RISKY HiddenText Link
        LinkJudgement PictureError ScreenedPicture clean_domain find_links host_and_parents
        judge_link link_host link_risk ocr_available read_domain_list screen_picture""",
}


@pytest.mark.parametrize("module", NAMES)
def test_every_released_name_is_still_there(module):
    assert [name for name in NAMES[module].split() if not hasattr(resolve_name(module), name)] == []


def test_forwarded_names_work_as_they_did():
    from fwsite.matching import Folded, read_word_list, write_csv

    assert Folded("dog", [0, 2, 3], [1, 3, 4]).span(1, 3) == (2, 4)
    entries = read_word_list(b"dog\ncat").entries
    assert read_word_list(write_csv(entries)).entries == entries
