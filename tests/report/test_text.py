import pytest

from albp_rs.report.text import number, percent, printable, shorten


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (62.0, "62"),
        (0.62 - 0.6, "0.02"),
        (123.456, "123.456"),
        (1 / 3, "0.3333"),
        (587.6146696, "587.61"),
        (2.5e-7, "0.00000025"),
        (10**13, "10000000000000"),
    ],
)
def test_numbers_are_short_and_never_in_exponent_form(value, shown):
    assert number(value) == shown


def test_only_a_full_share_reads_as_100_percent():
    assert [percent(share) for share in (0.99999, 1, 1.25)] == ["99.9%", "100.0%", "125.0%"]


def test_control_characters_are_spelt_out_and_letters_are_kept():
    assert printable("é溶接\n\x1b\ud800") == "é溶接 \\x1b\\ud800"


def test_wide_characters_count_twice():
    assert [shorten(text, 5) for text in ("abcde", "abcdef", "溶接工程")] == [
        "abcde",
        "abcd…",
        "溶接…",
    ]
