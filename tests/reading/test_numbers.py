import pytest


def column(*cells, delimiter=";"):
    return f"year{delimiter}y\n" + "".join(f'{2000 + i}{delimiter}"{c}"\n' for i, c in enumerate(cells))


@pytest.mark.parametrize("delimiter", ";,\t")
@pytest.mark.parametrize(
    ("cell", "value"),
    [(cell, 1234.5) for cell in ("1,234.5", "1.234,5", "1 234,5", "1\xa0234.5", "1\u202f234,5", "1'234.5")]
    + [(cell, 1234.5) for cell in ("1’234.5", "1,2345E+03", "$1,234.50", "1234,5 €", "１２３４．５")]
    + [("−1.5", -1.5), ("(1.5)", -1.5), ("1.234.567", 1234567), ("12,34,567", 1234567), ("0,123", 0.123)],
)
def test_spellings(read, cell, value, delimiter):
    assert read(column("7", cell, delimiter=delimiter)).values.tolist() == [7, value]


@pytest.mark.parametrize("cell", ["1_000", "1,23,4", "1 23", "1.2.3", "1²", "(1", "--1", "0x10", "5%"])
def test_near_misses(refusal, cell):
    assert refusal(column("7", cell, "8")).startswith("row 3 ")


@pytest.mark.parametrize(
    ("cell", "delimiter"), [("1.234", ";"), ("1,234", ";"), ("1,234", ","), ("1.234", "\t")]
)
def test_ambiguous_marks_need_the_option(read, refusal, cell, delimiter):
    text = column("987", cell, delimiter=delimiter)
    assert refusal(text).startswith("row 3 ") and "--decimal" in refusal(text)
    assert {read(text, decimal=mark).values[1] for mark in ".,"} == {1.234, 1234}
    assert read(text, decimal=cell[1]).values[1] == 1.234


def test_evidence_settles_the_mark(read):
    assert read("year,y\n2000,1.234\n2001,987\n").values.tolist() == [1.234, 987]
    assert read("1.234\n2.345\n").values.tolist() == [1.234, 2.345]
    assert read("a;b\n1.234;0,5\n987;1,5\n", columns=["a"]).values.tolist() == [1234, 987]
    assert read("y\n1 234\n987\n2 345\n").values.tolist() == [1234, 987, 2345]
    assert read("y\n1,234.5\n2,345.5\n").values.tolist() == [1234.5, 2345.5]


def test_mixed_marks_are_refused(refusal):
    assert refusal(column("1.5", "2,5", "3.5")).startswith("row 3 has '2,5'")


def test_percentages_keep_their_printed_size(read):
    series = read(column("1,5%", "2 %"))
    assert series.values.tolist() == [1.5, 2] and "5% was read as 5" in series.notes[-1]
