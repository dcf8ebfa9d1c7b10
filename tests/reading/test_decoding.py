import pytest

BODY = "\r\n2000,1.5\r\n2001,2.5\r\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("产出 é", e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")]
    + [(name, "cp1252") for name in ("Größe", "Änderung", "°C", "PRODUÇÃO", "£m", "été €", "“gdp”")]
    + [(name, "gbk") for name in ("国内生产总值", "出口", "失业率", "价格", "GDP增长率", "收盘")]
    + [(name, "big5") for name in ("國內生產總值", "出口", "失業率", "價格", "匯率", "收盤")]
    + [("Инфляция", "cp1251")],
)
def test_names_survive(read, name, encoding):
    series = read(f"year,{name}{BODY}".encode(encoding))
    assert (series.name, series.values.tolist()) == (name, [1.5, 2.5])
    assert any("--encoding" in note for note in series.notes) == (
        not encoding.startswith("utf") or encoding.endswith("e")
    )


@pytest.mark.parametrize(("name", "encoding"), [("値段", "cp932"), ("물가", "cp949"), ("płaca", "cp1250")])
def test_a_requested_name_picks_the_code_page(read, name, encoding):
    assert read(f"year,{name}{BODY}".encode(encoding), columns=[name]).name == name


@pytest.mark.parametrize("encoding", ["gb18030", "big5"])
def test_chinese_dates(read, encoding):
    series = read("m,cpi\n2010年1月,3\n2009年12月,2\n2009年11月,1\n".encode(encoding))
    assert (series.labels[1], series.values.tolist()) == ("2009年12月", [1, 2, 3])


def test_wrong_or_unknown_encoding(refusal):
    assert "row 2" in refusal(b"y\n\xe9\n1\n", encoding="utf-8")
    for encoding in ("klingon", "hex", "a\0"):
        assert "--encoding" in refusal(b"y\n1\n", encoding=encoding)
