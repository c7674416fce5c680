"""A small fine-tuned language model, run by ONNX Runtime. It gives each token its logits."""

import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from fwsite.classifier.pooling import Floats
from fwsite.vocabulary import ABUSE_CLASSES

# "plea" is a request for help, which may quote abuse without being any.
OUTPUTS = ("nonneutral", *ABUSE_CLASSES, "distress", "plea")
DISTRESS, PLEA = OUTPUTS.index("distress"), OUTPUTS.index("plea")
FIRST_TOKEN, LAST_TOKEN = 101, 102
MAX_TOKENS = 128


class Encoder:
    """May serve many threads, and uses one for each call.

    `graph` returns the ONNX file whenever it is needed, so that no copy of it stays in memory.
    """

    def __init__(self, graph: Callable[[], bytes], vocabulary: str) -> None:
        self.graph, self.vocabulary = graph, vocabulary
        self._starting = threading.Lock()
        self._parts: tuple[Any, Any] | None = None
        # Scores, spans and distress each ask about the same passages.
        self.logits = lru_cache(maxsize=64)(self._run)

    def tokens(self, text: str) -> tuple[tuple[int, ...], list[tuple[int, int]]]:
        """Return the number of each token, and its place in the text."""
        tokenizer, _ = self._started()
        encoding = tokenizer.encode(text, add_special_tokens=False)
        return tuple(encoding.ids), encoding.offsets

    def _run(self, ids: Sequence[int]) -> Floats:
        """Return a row for each token, and for the marks before the first and after the last."""
        _, session = self._started()
        batch = np.array([[FIRST_TOKEN, *ids, LAST_TOKEN]], dtype=np.int64)
        return session.run(None, {"ids": batch})[0][0].astype(np.float64)

    def _started(self) -> tuple[Any, Any]:
        """Start on first use: a server loads its model before it forks, and a session must not."""
        with self._starting:
            if self._parts is None:
                self._parts = _start(self.graph(), self.vocabulary)
            return self._parts


def _start(graph: bytes, vocabulary: str) -> tuple[Any, Any]:
    from tokenizers import Tokenizer

    from fwsite.offline_onnx import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = False  # an arena would keep the peak of every thread
    session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
    session._model_bytes = None  # kept only for falling back to another provider
    tokenizer = Tokenizer.from_str(vocabulary)
    tokenizer.encode_special_tokens = True  # "[SEP]" in a message is just text
    return tokenizer, session


def pooled(logits: Floats) -> Floats:
    """Return the logarithm of the tokens' mean odds. Unlike a plain mean, it follows the worst."""
    return np.log(np.exp(logits).mean(axis=0))
