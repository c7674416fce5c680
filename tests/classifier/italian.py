"""A small labelled set in another language, as an instructor might bring."""

from itertools import product

OPENINGS = ("", "ciao ", "senti ", "oggi ", "allora ", "adesso ", "davvero ", "comunque ")
PHRASES = {
    "neutral": ("ci vediamo domani", "che bella giornata", "grazie del regalo", "andiamo al mare"),
    "violence": ("ti ammazzo", "ti spacco la faccia"),
    "offensive": ("sei un cretino", "sei proprio scemo"),
}
EXAMPLES = [
    (opening + phrase, label)
    for label, phrases in PHRASES.items()
    for opening, phrase in product(OPENINGS, phrases)
]
