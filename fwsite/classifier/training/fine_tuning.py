"""Teach the encoder, round by round, with a checkpoint after each."""

import random
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import torch
from tokenizers import Tokenizer
from tqdm import tqdm

from fwsite.classifier.encoder import FIRST_TOKEN, LAST_TOKEN, MAX_TOKENS, OUTPUTS
from fwsite.classifier.head import POLITICAL
from fwsite.classifier.training.dataset import UNKNOWN, label_matrix
from fwsite.classifier.training.lessons import ROUNDS, Course, Lesson
from fwsite.classifier.training.network import Network, starting_tokenizer

_LEARNING_RATE = 1.5e-4
_WARM_UP = 0.02  # of all the training
_TOKENS_PER_BATCH = 900
_USUAL_ROWS_PER_BATCH = 36
_FALSE_ALARMS_PER_ROUND = 400
# Only distress and abuse count as alarms. Public rows rarely say whether they are pleas.
_ALARMS = [OUTPUTS.index("nonneutral"), OUTPUTS.index("distress")]


class Tokenised(NamedTuple):
    ids: list[int]
    labels: list[int]
    start: int
    end: int
    """The labelled message is `ids[start:end]`. The rest is padding."""


def fine_tune(
    course: Course, plain: Callable[[str], str], checkpoint: Path
) -> tuple[Network, float]:
    """Return the network and the seconds that it took. A checkpoint that exists is resumed.

    `plain` undoes disguises, as it will when serving.
    """
    torch.manual_seed(0)
    torch.set_num_threads(1)  # two threads crawl as soon as anything else wants a core
    network = Network()
    tokenizer = starting_tokenizer()
    learnt = [weights for weights in network.parameters() if weights.requires_grad]
    optimiser = torch.optim.AdamW(learnt, fused=True)
    done, seconds = 0, 0.0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        optimiser.load_state_dict(saved["optimiser"])
        done, seconds = saved["rounds"], saved["seconds"]
    for number in range(done, ROUNDS):
        started = time.monotonic()
        if number >= ROUNDS // 2:  # the lowest layers have settled, and this saves a quarter
            network.embeddings.requires_grad_(False)
            network.layers[:2].requires_grad_(False)
        rows = _tokenised(course.lessons(number), tokenizer, plain)
        if number > 0:
            harmless = _tokenised(course.harmless_candidates(number), tokenizer, plain)
            rows += _most_alarming(network, harmless)
        _train_round(network, optimiser, rows, number)
        seconds += time.monotonic() - started
        state = {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
        torch.save(
            {**state, "rounds": number + 1, "seconds": seconds}, checkpoint.with_suffix(".part")
        )
        checkpoint.with_suffix(".part").replace(checkpoint)
    return network, seconds


def _train_round(
    network: Network, optimiser: torch.optim.Optimizer, rows: list[Tokenised], number: int
) -> None:
    batches = list(_batches(rows, random.Random(number)))
    network.train()
    for step, batch in enumerate(tqdm(batches, f"Round {number + 1} of {ROUNDS}", mininterval=5)):
        progress = (number + (step + 1) / len(batches)) / ROUNDS
        share = min(progress / _WARM_UP, 1, 2 * (1 - progress))
        optimiser.param_groups[0]["lr"] = _LEARNING_RATE * share
        _loss(network, batch).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 3.0)
        optimiser.step()
        optimiser.zero_grad()


def _loss(network: Network, batch: Sequence[Tokenised]) -> torch.Tensor:
    """The whole must have the message's labels, and any padding in it must look harmless."""
    logits, present = _run(network, batch)
    labels = torch.tensor([row.labels for row in batch], dtype=torch.float)
    places = torch.arange(present.shape[1])
    padding = present & torch.stack([(places < row.start) | (places >= row.end) for row in batch])
    padded = padding.any(dim=1)
    pooled = torch.cat([_pooled(logits, present), _pooled(logits[padded], padding[padded])])
    wanted = torch.cat([labels, torch.zeros_like(labels[padded])])
    losses = torch.nn.functional.binary_cross_entropy_with_logits(pooled, wanted, reduction="none")
    # Dividing by a constant makes a row weigh the same among short rows as among long ones.
    return losses[wanted != UNKNOWN].sum() / _USUAL_ROWS_PER_BATCH


def _run(network: Network, batch: Sequence[Tokenised]) -> tuple[torch.Tensor, torch.Tensor]:
    ids = torch.nn.utils.rnn.pad_sequence([torch.tensor(r.ids) for r in batch], batch_first=True)
    present = ids != 0
    with torch.autocast("cpu", torch.bfloat16):
        return network(ids, present), present


def _pooled(logits: torch.Tensor, chosen: torch.Tensor) -> torch.Tensor:
    """`encoder.pooled`, for a batch."""
    hidden = logits.masked_fill(~chosen[..., None], -1e4)
    return hidden.logsumexp(dim=1) - chosen.sum(dim=1, keepdim=True).log()


@torch.no_grad()
def _most_alarming(network: Network, harmless: list[Tokenised]) -> list[Tokenised]:
    network.eval()
    scored: list[tuple[float, Tokenised]] = []
    for batch in _batches(harmless, random.Random(0)):
        alarm = _pooled(*_run(network, batch))[:, _ALARMS].amax(dim=1)
        scored += zip(alarm.tolist(), batch, strict=True)
    return [row for _, row in sorted(scored, reverse=True)[:_FALSE_ALARMS_PER_ROUND]]


def _tokenised(
    lessons: Sequence[Lesson], tokenizer: Tokenizer, plain: Callable[[str], str]
) -> list[Tokenised]:
    abuse = label_matrix(lesson.labels for lesson in lessons)[:, :POLITICAL].tolist()
    rows = []
    for lesson, labels in zip(lessons, abuse, strict=True):
        before, text, after = (
            tokenizer.encode(plain(part), add_special_tokens=False).ids
            for part in (lesson.before, lesson.text, lesson.after)
        )
        ids = [FIRST_TOKEN, *before, *text, *after, LAST_TOKEN]
        labels += [lesson.labels.get(name, UNKNOWN) for name in OUTPUTS[len(labels) :]]
        start = 1 + len(before) if before else 0
        end = 1 + len(before) + len(text) if after else len(ids)
        if text and len(ids) <= MAX_TOKENS:
            rows.append(Tokenised(ids, labels, start, end))
    return rows


def _batches(rows: list[Tokenised], chance: random.Random) -> Iterator[list[Tokenised]]:
    """Put rows of about one length together, so that little is spent on filling up."""
    batches: list[list[Tokenised]] = [[]]
    for row in sorted(rows, key=lambda row: (len(row.ids), chance.random())):
        if len(batches[-1]) * len(row.ids) >= _TOKENS_PER_BATCH:
            batches.append([])
        batches[-1].append(row)
    chance.shuffle(batches)
    yield from batches
