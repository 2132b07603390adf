import pytest

from ruleengine.web.requests import BODY_BYTES


def with_facts(facts):
    return f'{{"date": "2020-06-01", "facts": {{{facts}}}}}'


@pytest.mark.parametrize(
    ("numeral", "exact"),
    [("0.1", "0.1"), ("1.10", "1.10"), ("0.30000000000000000000000001", None), ("1e-7", "0.0000001"), ("7", "7")],
)
def test_a_number_is_read_exactly(small, numeral, exact):
    answer = small.post("/decide/order", content=with_facts(f'"price": {numeral}')).json()
    assert answer["outputs"]["echo"] == (exact or numeral)


def test_an_integer_past_a_floats_precision_is_kept(small):
    answer = small.post("/decide/order", content=with_facts('"price": 1, "quantity": -9007199254740993.0')).json()
    assert answer["outputs"]["count"] == -9007199254740993


def test_a_byte_order_mark_a_null_and_a_surrogate_pair_are_fine(small):
    body = "\ufeff" + with_facts(r'"price": 1, "quantity": null, "note": "\ud83d\ude00"')
    outputs = small.post("/decide/order", content=body).json()["outputs"]
    assert (outputs["count"], outputs["remark"]) == (100, "😀")


BAD_BODIES = [
    (b"", 400, "body", "is empty"),
    (b'{"date": ', 400, "body", "line 1, column 10"),
    (b'{"date": "\xff"}', 400, "body", "not UTF-8"),
    (b'{"date": "2020-06-01"} {}', 400, "body", "extra data"),
    (with_facts('"price": ' + "[" * 100_000 + "]" * 100_000), 400, "body", "nests too deeply"),
    (b"[]", 422, "body", "must be an object"),
    (b"NaN", 422, "body", "not a number"),
    (b"{}", 422, "date", "is needed"),
    (b'{"date": 20200601}', 422, "date", "not a date"),
    (b'{"date": "2020-02-30"}', 422, "date", "not a date"),
    (b'{"date": "2020-06-01", "date": "2020-06-02"}', 422, "date", "given twice"),
    (b'{"date": "2020-06-01", "fact": {}}', 422, "fact", "did you mean `facts`?"),
    (b'{"date": "2020-06-01", "facts": []}', 422, "facts", "must be an object"),
    (b'{"date": "2020-06-01", "facts": {}, "facts": {}}', 422, "facts", "given twice"),
    (b'{"date": "2020-06-01", "explain": "no"}', 422, "explain", "true or false"),
    (with_facts(""), 422, "facts.price", "is needed"),
    (with_facts('"prise": 1'), 422, "facts.prise", "did you mean `price`?"),
    (with_facts('"price": 1, "price": 1'), 422, "facts.price", "given twice"),
    (with_facts('"price": NaN'), 422, "facts.price", "not a number"),
    (with_facts('"price": -Infinity'), 422, "facts.price", "not a number"),
    (with_facts('"price": true'), 422, "facts.price", "not a number"),
    (with_facts('"price": 0'), 422, "facts.price", "fails the check"),
    (with_facts('"price": 1e99999999999999999999'), 422, "facts.price", "past the limit"),
    (with_facts('"price": ' + "9" * 10_000), 422, "facts.price", "past the limit"),
    (with_facts('"price": ' + "[" * 50 + "]" * 50), 422, "facts.price", "a single value"),
    (with_facts('"price": 1, "quantity": 1.5'), 422, "facts.quantity", "not a whole number"),
    (with_facts('"price": 1, "side": "hold"'), 422, "facts.side", "not one of buy or sell"),
    (with_facts(r'"price": 1, "note": "\ud800"'), 422, "facts.note", "surrogate"),
    (with_facts(r'"\ud800": 1'), 422, "facts.\\ud800", "unknown fact"),
]


@pytest.mark.parametrize(("body", "status", "field", "words"), BAD_BODIES, ids=range(len(BAD_BODIES)))
def test_a_bad_body_names_its_field(small, body, status, field, words):
    response = small.post("/decide/order", content=body)
    error = response.json()["error"]
    assert (response.status_code, error["field"]) == (status, field)
    assert words in error["message"]
    assert len(response.content) < 600


@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_body_has_a_limit_whether_or_not_it_gives_its_length(small, is_chunked):
    for size, status in ((BODY_BYTES, 200), (BODY_BYTES + 1, 413)):
        body = with_facts('"price": 1').ljust(size).encode()
        assert small.post("/decide/order", content=iter([body]) if is_chunked else body).status_code == status
