"""The model file: NumPy arrays and JSON in one .npz, and never a pickle."""

import io
import json
import mmap
import os
import uuid
import weakref
import zipfile
import zlib
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from functools import partial
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.lib.npyio import NpzFile
from numpy.typing import NDArray

from fwsite.classifier.encoder import Encoder
from fwsite.classifier.head import POLITICAL, Head
from fwsite.classifier.language import Language
from fwsite.classifier.mixture import BAYES, Mixture
from fwsite.classifier.pooling import Floats
from fwsite.vocabulary import SCORE_NAMES

ALGORITHMS: Final = ("nb-lr", "nb", "rbfn")  # those that `fwsite train` can make
DEFAULT_MODEL: Final = "nb-minilm"
SHIPPED_MODELS: Final = (DEFAULT_MODEL, *ALGORITHMS)
# Format 2 adds the encoder. A model without one is still written in format 1.
_FORMATS = (1, 2)

StrPath = str | os.PathLike[str]

_ABOUT = ("algorithm", "trained_on", "training_seconds", "figures", "figures_on")
_MAX_UNPACKED_BYTES = 500 * 2**20
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, MemoryError),
    *(KeyError, ValueError, TypeError, AttributeError),
)
# A model, those retrained from it and `distress` have the same words and encoder, and share them.
_languages: MutableMapping[object, Language] = weakref.WeakValueDictionary()
_encoders: MutableMapping[object, Encoder] = weakref.WeakValueDictionary()


class ModelFileError(ValueError):
    """The file is missing, damaged or not a model that this version can read."""


@dataclass(frozen=True)
class Parameters:
    """Everything in a model file. Columns follow SCORE_NAMES."""

    about: Mapping[str, Any]
    language: Language
    features: Sequence[str]
    """The name of each row of `weights`. The first is "", and its weights are 0."""
    weights: NDArray[np.float16]
    allowance: Floats
    head: Head
    cutoffs: Floats
    """Where each level counts as "yes" in an evaluation. NaN for one that was not trained."""
    mixture: Mixture | None = None


def write(parameters: Parameters, path: StrPath) -> None:
    language = {field.name: getattr(parameters.language, field.name) for field in fields(Language)}
    arrays: dict[str, Any] = {
        "about": _packed({"fwsite_model": 2 if parameters.mixture else 1, **parameters.about}),
        "lexicon": _packed(language),
        "features": _packed(parameters.features),
        "weights": parameters.weights,
        "allowance": parameters.allowance,
        "cutoffs": parameters.cutoffs,
        **{f"head_{field.name}": getattr(parameters.head, field.name) for field in fields(Head)},
    }
    if mixture := parameters.mixture:
        arrays["encoder"] = np.frombuffer(mixture.encoder.graph(), dtype=np.uint8)
        arrays["tokens"] = _packed(mixture.encoder.vocabulary)
        arrays["mixture"] = mixture.weights
        arrays["distress_line"] = mixture.distress_line
        arrays["distress_words"] = _packed(mixture.distress_words)
    # A worker may load the file at any moment, so it appears whole or not at all.
    draft = Path(path).with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            np.savez_compressed(file, **arrays)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def read(path: StrPath) -> Parameters:
    with _opened(path) as (about, arrays):
        parameters = Parameters(
            about=about,
            language=_language(arrays),
            features=_unpacked(arrays["features"]),
            weights=arrays["weights"],
            allowance=arrays["allowance"],
            head=Head(**{field.name: arrays[f"head_{field.name}"] for field in fields(Head)}),
            cutoffs=arrays["cutoffs"],
            mixture=_mixture(arrays) if about["algorithm"] == DEFAULT_MODEL else None,
        )
        _check_numbers(parameters)
        _check_words(parameters)
        return parameters


def read_for_distress(path: StrPath) -> tuple[Language, Mixture]:
    """Leaves out Naive Bayes, which takes a third of the memory."""
    with _opened(path) as (_, arrays):
        return _language(arrays), _mixture(arrays)


def describe(path: StrPath) -> dict[str, Any]:
    """Return a model's algorithm, training size and time, and figures, without loading it."""
    with _opened(path) as (about, _):
        return about


@contextmanager
def _opened(path: StrPath) -> Iterator[tuple[dict[str, Any], NpzFile]]:
    try:
        file = Path(path).open("rb")  # noqa: SIM115 - closed below, where errors mean damage
    except OSError as error:
        raise ModelFileError(f"Cannot open the model file {path}: {error.strerror}.") from error
    try:
        with file, NpzFile(file, allow_pickle=False) as arrays:
            entries = arrays.zip.infolist() if arrays.zip else []
            if sum(entry.file_size for entry in entries) > _MAX_UNPACKED_BYTES:
                raise ModelFileError(f"{path} is too large to be a model.")
            yield _checked_about(_unpacked(arrays["about"]), path), arrays
    except ModelFileError:
        raise
    except _DAMAGE as error:
        raise ModelFileError(f"{path} is damaged, or is not a Filtered Wall model.") from error


def _checked_about(about: dict[str, Any], path: StrPath) -> dict[str, Any]:
    if about["fwsite_model"] not in _FORMATS:
        raise ModelFileError(
            f"{path} is in model format {about['fwsite_model']}, and this version of Filtered "
            f"Wall reads formats up to {_FORMATS[-1]}. Upgrade, or train the model again."
        )
    if about["algorithm"] not in SHIPPED_MODELS:
        raise ModelFileError(f"{path} uses the unknown algorithm {about['algorithm']!r}.")
    return {key: about[key] for key in _ABOUT}


def _fingerprint(arrays: NpzFile, *names: str) -> object:
    archive: Any = arrays.zip
    entries = [archive.getinfo(f"{name}.npy") for name in names]
    return tuple((entry.CRC, entry.file_size) for entry in entries)


def _language(arrays: NpzFile) -> Language:
    key = _fingerprint(arrays, "lexicon")
    return _languages.get(key) or _languages.setdefault(
        key, Language(**_unpacked(arrays["lexicon"]))
    )


def _mixture(arrays: NpzFile) -> Mixture:
    words = {word: float(weight) for word, weight in _unpacked(arrays["distress_words"]).items()}
    _check_array(arrays["mixture"], (BAYES + 1, POLITICAL))
    _check_array(arrays["distress_line"], (2,))
    return Mixture(_encoder(arrays), arrays["mixture"], arrays["distress_line"], words)


def _encoder(arrays: NpzFile) -> Encoder:
    archive: Any = arrays.zip
    key = _fingerprint(arrays, "encoder", "tokens")
    if encoder := _encoders.get(key):
        return encoder
    if archive.testzip():
        raise ValueError("a checksum is wrong")
    descriptor = os.dup(archive.fp.fileno())  # it outlives the file's being replaced
    vocabulary = _unpacked(arrays["tokens"])
    encoder = _encoders[key] = Encoder(partial(_read_graph, descriptor), vocabulary)
    weakref.finalize(encoder, os.close, descriptor)
    return encoder


def _read_graph(descriptor: int) -> bytes:
    # Workers share the descriptor, and with it the position from which a plain read would start.
    with mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ) as mapped:
        copy = io.BytesIO(mapped)
    return NpzFile(copy)["encoder"].tobytes()


def _check_array(array: NDArray[Any], shape: tuple[int, ...]) -> None:
    if array.shape != shape or array.dtype.kind != "f" or not np.isfinite(array).all():
        raise ValueError("an array has the wrong shape or is not finite")


def _check_numbers(parameters: Parameters) -> None:
    head, scores = parameters.head, len(SCORE_NAMES)
    units = len(head.centres)
    expected: list[tuple[NDArray[Any], tuple[int, ...]]] = [
        (parameters.weights, (max(len(parameters.features), 1), scores)),
        (parameters.allowance, (scores,)),
        (np.nan_to_num(parameters.cutoffs), (scores,)),
        (head.weights, (units or scores, scores)),
        (head.bias, (scores,)),
        (head.centres, (units, scores)),
        (head.widths, (units,)),
        (head.bounds, (2, scores)),
    ]
    for array, shape in expected:
        _check_array(array, shape)
    if (head.widths <= 0).any():
        raise ValueError("a hidden unit has no width")


def _check_words(parameters: Parameters) -> None:
    language = parameters.language
    lists = (
        *(parameters.features, language.words, language.suspects, language.false_friends),
        *(language.spellings.values(), language.roles.values()),
    )
    if not isinstance(language.common, int) or any(
        set(map(type, words)) - {str} for words in lists
    ):
        raise TypeError("a word list holds something else")


def _packed(value: object) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(value, separators=(",", ":")).encode(), dtype=np.uint8)


def _unpacked(array: NDArray[np.uint8]) -> Any:
    return json.loads(array.tobytes())
