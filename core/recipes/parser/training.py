"""One stage of training, which goes on from its checkpoint after any interruption."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from random import Random

import torch

from bracketlab.core.formats.files import replacing
from bracketlab.core.recipes.parser.span_model import Example, SpanModel

_SECONDS_A_CHECKPOINT = 240
_PIECES_A_BATCH = 320
"""Sentences of one length and source share a batch; a step sums several, so that it is varied."""
_LARGEST_GRADIENT = 1.0
_WEIGHT_DECAY = 0.05

Source = Callable[[Random], list[Example]]
"""Gives one pass over a corpus, varied anew each time."""


@dataclass(frozen=True)
class Stage:
    steps: int
    batches_a_step: int
    encoder_rate: float
    head_rate: float
    dropout: float
    warm_up: int = 0
    """Steps over which the rates rise from nothing."""
    cool_down: int = 0
    """If set, they fall in a straight line, so as to reach nothing after so many steps."""

    def share_of_rate(self, step: int) -> float:
        falling = 1 - step / (self.cool_down + 1) if self.cool_down else 1
        return min(step / (self.warm_up + 1), falling)


def train(
    model: SpanModel,
    stage: Stage,
    sources: Mapping[Source, float],
    checkpoint: Path,
    check: Callable[[], str],
) -> None:
    """Draw batches from the sources in the given shares. `check` describes the model's accuracy."""
    optimiser = _optimiser(model)
    name, done = checkpoint.stem, 0
    if checkpoint.exists():
        saved = torch.load(checkpoint, mmap=True)
        done = saved["steps"]
        model.load_state_dict({**model.state_dict(), **saved["model"]})
        if done >= stage.steps:
            return
        optimiser.load_state_dict(saved["optimisers"][0])
    model.set_dropout(stage.dropout)
    batches = islice(_mixed(sources, name), done * stage.batches_a_step, None)
    saved_at = time.process_time()
    for step in range(done + 1, stage.steps + 1):
        torch.manual_seed(step)
        model.train()
        rates = stage.encoder_rate, stage.head_rate
        for group, rate in zip(optimiser.param_groups, rates, strict=True):
            group["lr"] = rate * stage.share_of_rate(step)
        model.zero_grad()
        for batch in islice(batches, stage.batches_a_step):
            (model.loss(batch) / (_PIECES_A_BATCH * stage.batches_a_step)).backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), _LARGEST_GRADIENT)
        optimiser.step()
        if step == stage.steps or time.process_time() > saved_at + _SECONDS_A_CHECKPOINT:
            saved = {"model": model.state_dict(), "optimisers": [optimiser.state_dict()]}
            with replacing(checkpoint) as draft:
                torch.save({"steps": step, **saved}, draft)
            minutes = time.process_time() / 60
            print(f"{name}: step {step}, {minutes:.1f} min, {check()}", flush=True)
            saved_at = time.process_time()


def _optimiser(model: SpanModel) -> torch.optim.Optimizer:
    """Its first group is the encoder's weights, and its second those that start untrained."""
    encoder: list[torch.Tensor] = []
    head: list[torch.Tensor] = []
    for name, weights in model.named_parameters():
        if weights.requires_grad:
            (encoder if name.startswith("encoder.") else head).append(weights)
    groups = [{"params": encoder}, {"params": head}]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True)


def _mixed(sources: Mapping[Source, float], seed: str) -> Iterator[Sequence[Example]]:
    streams = [_passes(source, f"{seed} {number}") for number, source in enumerate(sources)]
    random = Random(seed)
    while True:
        yield next(random.choices(streams, list(sources.values()))[0])


def _passes(source: Source, seed: str) -> Iterator[Sequence[Example]]:
    for number in count():
        random = Random(f"{seed} {number}")
        examples = source(random)
        random.shuffle(examples)
        batches = batched([len(example.pieces.ids) for example in examples])
        random.shuffle(batches)
        for batch in batches:
            yield [examples[place] for place in batch]


def batched(lengths: Sequence[int], pieces: int = _PIECES_A_BATCH) -> list[list[int]]:
    """The places of sentences, in batches of like length."""
    batches: list[list[int]] = [[]]
    for place in sorted(range(len(lengths)), key=lengths.__getitem__):
        if (len(batches[-1]) + 0.5) * lengths[place] > pieces and batches[-1]:
            batches.append([])
        batches[-1].append(place)
    return batches
