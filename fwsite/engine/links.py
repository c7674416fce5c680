"""Judges the links in a message: first by the admin's lists, then by the link model."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from fwsite.engine.verdict import LinkFinding, Message
from fwsite.screening import Link, find_links, host_and_parents, judge_link, link_host

Listings = Mapping[str, bool]  # whether a listed domain is allowed


def domains_of(links: Iterable[Link]) -> set[str]:
    return {name for link in links for name in host_and_parents(link_host(link.url))}


def judge(link: Link, listings: Listings) -> LinkFinding | None:
    """None for a link that needs no warning. The most specific listing wins."""
    span = (link.start, link.end)
    for name in host_and_parents(link_host(link.url)):
        if name in listings:
            denied = LinkFinding(span, name, "The admin has denied this domain.", denied=True)
            return None if listings[name] else denied
    judgement = judge_link(link.url)
    if not judgement.risky:
        return None
    return LinkFinding(span, judgement.domain, " ".join(judgement.reasons))


def with_link_findings(message: Message, look_up: Callable[[Collection[str]], Listings]) -> Message:
    links = [(part, link) for part, text in message.texts().items() for link in find_links(text)]
    if not links:
        return message
    listings = look_up(domains_of(link for _, link in links))
    found = [replace(f, part=part) for part, link in links if (f := judge(link, listings))]
    return replace(message, links=tuple(found))
