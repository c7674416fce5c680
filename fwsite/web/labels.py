"""The one name that each stored value has on every page."""

from fwsite.engine.sentences import ATTRIBUTE_NAMES
from fwsite.engine.who import RELATIONSHIP_TYPES

CATEGORIES = {
    "nonneutral": "Not neutral",
    "violence": "Violence",
    "vulgar": "Vulgar",
    "offensive": "Offensive",
    "hate": "Hate",
    "sex": "Sex",
    "political": "Political",
    "other": "Other",
}
FINDINGS = {
    "risky-link": "Risky link",
    "denied-link": "Denied link",
    "hidden-message": "Hidden message",
    "picture-text": "Filtered text in a picture",
}
ACTIONS = {
    "block": "Block",
    "hold": "Hold for my review",
    "notify": "Publish and notify me",
    "warn": "Fold behind a warning",
    "mask": "Mask with ******",
    "null": "Replace with “null”",
    "shuffle": "Shuffle the letters",
    "strip": "Strip the word",
}
LOGGED_ACTIONS = ACTIONS | {"note": "Noted"}
OUTCOMES = {"published": "Published", "changed": "Changed", "held": "Held", "blocked": "Blocked"}
AUDIENCES = {
    "friends": "Friends",
    "friends-of-friends": "Friends of friends",
    "members": "All members",
}
RELATIONSHIPS = {name: name.capitalize() for name in RELATIONSHIP_TYPES}
ATTRIBUTES = {key: name.capitalize() for key, name in ATTRIBUTE_NAMES.items()}
PARTS = {
    "body": "Message",
    "alt": "Picture description",
    "picture": "Text in the picture",
    "hidden": "Hidden in the picture",
    "metadata": "In the picture's file (removed)",
}
PLACES = {"both": "My wall and what I read", "wall": "Only my wall", "reading": "Only what I read"}
REPORT_REASONS = {
    "bullying": "Bullying or harassment",
    "threat": "A threat",
    "hate": "Hate",
    "sexual": "Sexual content",
    "worried": "I am worried about this person",
    "other": "Something else",
}
REASON_TAGS = {name: name.capitalize() for name in REPORT_REASONS}
MEASURES = {
    "remove": "Remove the message",
    "warn": "Warn them",
    "reset-name": "Reset their name to their username",
    "clear-profile": "Clear their profile and topic line",
    "pause": "Stop them posting for a time",
    "suspend": "Suspend them",
    "hide": "Suspend them and hide all their posts",
}
