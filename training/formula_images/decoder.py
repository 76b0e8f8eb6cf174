"""An attention encoder-decoder that writes LaTeX from recognised glyphs and their positions.

    python -m training.formula_images.decoder WORK [--steps 4000]

It is the rival of layout analysis, and is not shipped because it reads fewer formulas exactly.
`benchmarks/formula_images.py WORK --decoder` measures the two.
"""

import argparse
import json
import re
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn.functional import cross_entropy
from torch.nn.utils.rnn import pad_sequence

from kbc.parsers.formulas.symbols import joined
from kbc.parsers.recognition.context import Graph

from .context import WIDTH, ContextNetwork, Graphs
from .fitting import fit, load_samples

FORMULAS_IN_BATCH = 16
RATE = 2.5e-3
STATE, LAYERS, HEADS = 128, 2, 4
LONGEST = 200  # tokens
END, START, UNKNOWN = range(3)
TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[A-Za-z]+|\\.|\S")
SPACES = (r"\,", r"\;", r"\quad", r"\qquad")


def tokens_of(latex: str) -> list[str]:
    return [token for token in TOKEN.findall(latex) if token not in SPACES]


def _waves(places: torch.Tensor, width: int) -> torch.Tensor:
    angles = places[..., None] * 2.0 * 0.01 ** torch.linspace(0, 1, width // 2)
    return torch.cat([angles.sin(), angles.cos()], dim=-1)


class Decoder(nn.Module):
    """The context network, already trained, encodes the glyphs. A GRU and layers of attention write the tokens."""

    def __init__(self, vocabulary: int) -> None:
        super().__init__()
        self.memory = nn.Linear(WIDTH + 48, STATE)
        self.order = nn.GRU(STATE, STATE // 2, batch_first=True, bidirectional=True)
        self.embed, self.history = nn.Embedding(vocabulary, STATE), nn.GRU(STATE, STATE, batch_first=True)
        self.layers = nn.ModuleList(
            nn.TransformerDecoderLayer(STATE, HEADS, 2 * STATE, 0.0, batch_first=True, norm_first=True)
            for _ in range(LAYERS)
        )
        self.write = nn.Sequential(nn.LayerNorm(STATE), nn.Linear(STATE, vocabulary))

    def forward(self, glyphs: torch.Tensor, absent: torch.Tensor, written: torch.Tensor) -> torch.Tensor:
        memory = self.memory(glyphs)
        memory = memory + self.order(memory)[0]
        state = self.embed(written)
        state = state + self.history(state)[0]
        future = torch.ones(written.shape[1], written.shape[1]).triu(1).bool()
        for layer in self.layers:
            state = layer(state, memory, tgt_mask=future, memory_key_padding_mask=absent)
        return self.write(state)


def encoded(
    encoder: ContextNetwork, graph: list[torch.Tensor], boxes: torch.Tensor, counts: list[int]
) -> list[torch.Tensor]:
    """The glyphs of each formula from left to right, with their places. Boxes are in ems."""
    with torch.no_grad():
        states = encoder.encode(*graph)
    formulas = []
    for state, own in zip(states.split(counts), boxes.split(counts), strict=True):
        order, middles = own[:, 0].argsort(), (own[:, 1] + own[:, 3]) / 2
        places = [own[order, 0] - own[:, 0].min(), 2 * (middles[order] - middles.median()), torch.arange(len(own))]
        formulas.append(torch.cat([state[order], *(_waves(place, 16) for place in places)], dim=1))
    return formulas


def load_encoder(work: Path) -> ContextNetwork:
    encoder = ContextNetwork()
    encoder.load_state_dict(torch.load(work / "context.pt", weights_only=True)["model"])
    return encoder.eval()


class Writer:
    """The trained decoder."""

    def __init__(self, work: Path) -> None:
        self._vocabulary = json.loads((work / "decoder.json").read_text(encoding="utf-8"))
        self._encoder, self._decoder = load_encoder(work), Decoder(len(self._vocabulary)).eval()
        self._decoder.load_state_dict(torch.load(work / "decoder.pt", weights_only=True)["model"])

    @torch.no_grad()
    def write(self, graph: Graph, boxes: np.ndarray) -> str:
        """Greedily, and never more tokens than the glyphs could need."""
        (glyphs,) = encoded(self._encoder, list(map(torch.from_numpy, graph)), torch.from_numpy(boxes), [len(boxes)])
        written, absent = [START], torch.zeros(1, len(boxes), dtype=torch.bool)
        while len(written) < min(LONGEST, 4 * len(boxes) + 8):
            token = int(self._decoder(glyphs[None], absent, torch.tensor([written]))[0, -1].argmax())
            if token == END:
                break
            written.append(token)
        return joined([self._vocabulary[token] for token in written if token > UNKNOWN])


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the attention decoder.")
    parser.add_argument("work", type=Path)
    parser.add_argument("--steps", type=int, default=4000)
    options = parser.parse_args()
    torch.manual_seed(0)
    graphs, encoder = Graphs(options.work), load_encoder(options.work)
    formulas = [tokens_of(latex) for latex in load_samples(options.work, "latex")[0].tolist()]
    counts = Counter(token for tokens in formulas for token in tokens)
    vocabulary = ["end", "start", "unknown", *sorted(token for token, count in counts.items() if count >= 5)]
    (options.work / "decoder.json").write_text(json.dumps(vocabulary), encoding="utf-8")
    numbers, model = {token: number for number, token in enumerate(vocabulary)}, Decoder(len(vocabulary))
    targets = [torch.tensor([START, *(numbers.get(token, UNKNOWN) for token in tokens), END]) for tokens in formulas]
    by_length = np.array([at for at in np.argsort([len(target) for target in targets]) if len(targets[at]) < LONGEST])

    def losses(rng: np.random.Generator) -> dict[str, torch.Tensor]:
        # Formulas of like length waste little on padding. Short ones are drawn more often, as they teach alignment.
        middle = int(len(by_length) * rng.random() ** 1.3)
        chosen = by_length[np.clip(middle + rng.integers(-400, 400, FORMULAS_IN_BATCH), 0, len(by_length) - 1)]
        batch, sizes = graphs.batch(chosen), graphs.counts[chosen]
        glyphs = pad_sequence(encoded(encoder, [batch[n] for n in Graph._fields], batch["boxes"], sizes.tolist()), True)
        wanted = pad_sequence([targets[at] for at in chosen], True, -100)
        scores = model(glyphs, torch.arange(glyphs.shape[1]) >= torch.tensor(sizes)[:, None], wanted[:, :-1].clamp(0))
        return {"token": cross_entropy(scores.flatten(0, 1), wanted[:, 1:].flatten())}

    fit(model, losses, options.steps, RATE, options.work / "decoder.pt")
    example = torch.zeros(1, 5, WIDTH + 48), torch.zeros(1, 5, dtype=torch.bool), torch.zeros(1, 3, dtype=torch.long)
    with warnings.catch_warnings(action="ignore"):
        axes = {"glyphs": {1: "glyphs"}, "absent": {1: "glyphs"}, "written": {1: "tokens"}}
        torch.onnx.export(
            model, example, options.work / "decoder.onnx", input_names=list(axes), dynamic_axes=axes, dynamo=False
        )


if __name__ == "__main__":
    main()
