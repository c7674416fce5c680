import random
import string

from fwsite.text.direction import reading_order

CONTROLS = "\u202a\u202b\u202c\u202c\u202d\u202e\u202e\u2066\u2067\u2068\u2069\u2069\u200e\u200f"
SIGNS = "  .,-%1()[]()\t\u200b\u05d0\u05d1\u0663"
LETTERS_FROM_THE_LEFT = """texts => texts.map(text => {
  const line = document.querySelector("p");
  line.textContent = text;
  const left = at => {
    const range = new Range();
    range.setStart(line.firstChild, at);
    range.setEnd(line.firstChild, at + 1);
    return range.getBoundingClientRect().left;
  };
  const letters = [...text.matchAll(/[a-z]/g)].map(found => found.index);
  return letters.sort((a, b) => left(a) - left(b)).map(at => text[at]).join("");
})"""


def test_the_filter_reads_letters_in_the_order_in_which_chromium_draws_them(chromium):
    chance = random.Random(0)
    texts = [
        "".join(
            "".join(chance.choices(CONTROLS + SIGNS, k=chance.choice((0, 1, 1, 2, 3)))) + letter
            for letter in string.ascii_lowercase[: chance.randint(2, 12)]
        )
        + "\u202c"  # a text without any control is read as it was typed
        for _ in range(2000)
    ]
    page = chromium.new_page()
    page.set_content('<p style="unicode-bidi: plaintext; white-space: pre"></p>')
    drawn = page.evaluate(LETTERS_FROM_THE_LEFT, texts)
    read = ["".join(text[at] for at in reading_order(text) if text[at].islower()) for text in texts]
    assert [(a, b, c) for a, b, c in zip(texts, drawn, read, strict=True) if b != c] == []
