"""Judges the links in a message: first by the admin's lists, then by the link model."""

from collections.abc import Callable, Collection, Iterable, Mapping

from fwsite.engine.verdict import LinkFinding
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


def link_findings(
    text: str, look_up: Callable[[Collection[str]], Listings]
) -> tuple[LinkFinding, ...]:
    links = find_links(text)
    listings = look_up(domains_of(links)) if links else {}
    return tuple(finding for link in links if (finding := judge(link, listings)))
