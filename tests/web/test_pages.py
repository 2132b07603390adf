import pytest

from tests.support import write_book
from tests.web.support import serving, shelf_of


def test_pages_are_served_with_their_types_and_a_policy(small):
    for path, type in {"/": "text/html", "/filing/F2.html": "text/html", "/assets/data.js": "text/javascript"}.items():
        response = small.get(path)
        assert (response.status_code, response.headers["content-type"]) == (200, f"{type}; charset=utf-8")
        assert "default-src 'self'" in response.headers["content-security-policy"]


@pytest.mark.parametrize("path", ["/rule/none.html", "/assets/pages.py", "/assets/..%2Fpages.py", "/base.html"])
def test_nothing_else_is_served(small, path):
    assert small.get(path).status_code == 404


def test_the_form_has_the_facts_that_a_decision_can_read(api):
    page = api.get("/ask?decision=bands").text
    assert 'name="facts.reference_price"' in page and 'name="facts.symbol"' in page
    assert 'name="facts.stpn"' not in page


def test_the_form_answers_without_a_script(small):
    page = small.get("/ask?decision=order&date=2020-06-01&facts.price=0.5&facts.side=B&facts.note=&answer=yes").text
    assert '<td id="output-step">0.01</td>' in page and '<td id="output-remark">null</td>' in page
    assert '<option value="buy" selected>' in page


@pytest.mark.parametrize(
    ("query", "status", "words"),
    [
        ("date=2020-06-01&facts.price=%22%3E%3Cb%3E&answer=yes", 422, 'value="&#34;&gt;&lt;b&gt;"'),
        ("date=2020-06-01&facts.price=1&facts.side=hold&answer=yes", 422, '<option value="hold" selected>'),
        ("date=someday&answer=yes", 422, 'type="text" value="someday"'),
        ("facts.price=1&answer=yes", 422, "date: is needed"),
        ("decision=other", 404, "unknown decision"),
        ("price=1", 422, "unknown query parameter"),
    ],
)
def test_the_form_keeps_what_was_typed_and_says_what_is_wrong(small, query, status, words):
    response = small.get(f"/ask?{query}")
    assert response.status_code == status
    assert words in response.text and "<b>" not in response.text


def test_a_rulebook_with_no_decisions_has_no_form(tmp_path):
    with serving(shelf_of(write_book(tmp_path, "{format: 1, title: Bare, timezone: UTC}"))) as client:
        assert ">Ask<" not in client.get("/").text
        assert [client.get(path).status_code for path in ("/ask", "/openapi.json")] == [404, 200]
