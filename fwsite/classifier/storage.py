"""The model file: NumPy arrays and JSON in one .npz, and never a pickle."""

import json
import os
import uuid
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from fwsite.classifier.head import Head
from fwsite.classifier.language import Language
from fwsite.classifier.pooling import Floats
from fwsite.vocabulary import SCORE_NAMES

ALGORITHMS: Final = ("nb-lr", "nb", "rbfn")
FORMAT_VERSION = 1

StrPath = str | os.PathLike[str]

_ABOUT = ("algorithm", "trained_on", "training_seconds", "figures", "figures_on")
_MAX_UNPACKED_BYTES = 500 * 2**20
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, MemoryError),
    *(KeyError, ValueError, TypeError, AttributeError),
)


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


def write(parameters: Parameters, path: StrPath) -> None:
    language = {field.name: getattr(parameters.language, field.name) for field in fields(Language)}
    arrays: dict[str, Any] = {
        "about": _packed({"fwsite_model": FORMAT_VERSION, **parameters.about}),
        "lexicon": _packed(language),
        "features": _packed(parameters.features),
        "weights": parameters.weights,
        "allowance": parameters.allowance,
        "cutoffs": parameters.cutoffs,
        **{f"head_{field.name}": getattr(parameters.head, field.name) for field in fields(Head)},
    }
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
            language=Language(**_unpacked(arrays["lexicon"])),
            features=_unpacked(arrays["features"]),
            weights=arrays["weights"],
            allowance=arrays["allowance"],
            head=Head(**{field.name: arrays[f"head_{field.name}"] for field in fields(Head)}),
            cutoffs=arrays["cutoffs"],
        )
        _check_numbers(parameters)
        _check_words(parameters)
        return parameters


def describe(path: StrPath) -> dict[str, Any]:
    """Return a model's algorithm, training size and time, and figures, without loading it."""
    with _opened(path) as (about, _):
        return about


@contextmanager
def _opened(path: StrPath) -> Iterator[tuple[dict[str, Any], Mapping[str, Any]]]:
    try:
        file = Path(path).open("rb")  # noqa: SIM115 - closed below, where errors mean damage
    except OSError as error:
        raise ModelFileError(f"Cannot open the model file {path}: {error.strerror}.") from error
    try:
        with file, np.lib.npyio.NpzFile(file, allow_pickle=False) as arrays:
            entries = arrays.zip.infolist() if arrays.zip else []
            if sum(entry.file_size for entry in entries) > _MAX_UNPACKED_BYTES:
                raise ModelFileError(f"{path} is too large to be a model.")
            yield _checked_about(_unpacked(arrays["about"]), path), arrays
    except ModelFileError:
        raise
    except _DAMAGE as error:
        raise ModelFileError(f"{path} is damaged, or is not a Filtered Wall model.") from error


def _checked_about(about: dict[str, Any], path: StrPath) -> dict[str, Any]:
    if about["fwsite_model"] != FORMAT_VERSION:
        raise ModelFileError(
            f"{path} is in model format {about['fwsite_model']}, and this version of Filtered "
            f"Wall reads format {FORMAT_VERSION}. Upgrade, or train the model again."
        )
    if about["algorithm"] not in ALGORITHMS:
        raise ModelFileError(f"{path} uses the unknown algorithm {about['algorithm']!r}.")
    return {key: about[key] for key in _ABOUT}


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
        if array.shape != shape or array.dtype.kind != "f" or not np.isfinite(array).all():
            raise ValueError("an array has the wrong shape or is not finite")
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
