"""The widget's JavaScript runs in Chromium, and its messages go to the real widget in place of a kernel's."""

import json

import pytest
from playwright.sync_api import expect

from kbc.curation.widget import Review

DESCRIPTION = "symbol_description"
MOUNT = """async ([source, shown]) => {
  const widget = (await import(URL.createObjectURL(new Blob([source], {type: "text/javascript"})))).default;
  let changed;
  const model = {
    get: () => shown,
    on: (_, callback) => { changed = callback; },
    send: async (message) => { shown = await window.kernel(message); changed(); },
  };
  window.leaked = [];
  document.addEventListener("keydown", (event) => window.leaked.push(event.key));
  widget.render({model, el: document.body});
}"""


@pytest.fixture
def mount(page):
    def run(review):
        def kernel(message):
            review._handle_custom_msg(message, [])
            return json.loads(json.dumps(review.shown))

        page.expose_function("kernel", kernel)
        page.add_style_tag(content=review._css)
        page.evaluate(MOUNT, [review._esm, review.shown])
        page.get_by_text("Click here").click()

    return run


def press(page, key, message):
    page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text(message)


def test_facts_are_reviewed_by_keyboard(kb, decisions, page, mount):
    review = kb.relation(DESCRIPTION).review(curator="ed")
    mount(review)
    first = review.item
    assert page.locator("blockquote mark math").first.bounding_box()["width"] > 0
    press(page, "a", "Done: accept")
    press(page, "u", "Undone: accept")
    assert review.item == first
    press(page, "r", "Done: reject")
    press(page, "s", "Skipped")
    third = review.item
    page.keyboard.press("c")
    page.get_by_label("description").fill("")
    press(page, "Enter", "The description is blank")
    page.keyboard.type("<img src=x> sur")
    press(page, "Enter", 'to description="<img src=x> sur"')
    page.keyboard.press("n")
    page.keyboard.type("missed")
    press(page, "Enter", "Done: add")
    page.keyboard.press("c")
    page.keyboard.press("Escape")
    expect(page.locator("form")).to_be_hidden()
    expect(page.get_by_text("3 decided")).to_be_visible()
    made = decisions.list(status="in force")
    assert [(d.action, d.curator) for d in made] == [("add", "ed"), ("correct", "ed"), ("reject", "ed")]
    assert [d.values for d in made[1:]] == [third.values, first.values]
    assert (page.locator("img").count(), page.evaluate("window.leaked")) == (0, [])


def test_an_equation_is_corrected_by_keyboard(decisions, rewrite, rows, page, mount):
    rewrite({r"\frac{h A}{C}": r"\nosuch{h A}{C}"})
    mount(Review(decisions, "equations"))
    expect(page.get_by_role("button", name="reject")).to_be_hidden()
    page.keyboard.press("c")
    page.get_by_label("latex").fill("k = h A / C")
    press(page, "Enter", "Done: correct")
    expect(page.get_by_text("Nothing is left")).to_be_visible()
    assert rows("SELECT latex FROM equations WHERE curated") == [("k = h A / C",)]


def test_a_key_pressed_twice_decides_once(decisions):
    review = Review(decisions)
    message = {"action": "accept", "turn": review.shown["turn"]}
    for _ in range(2):
        review._handle_custom_msg(message, [])
    assert len(decisions.list()) == 1
