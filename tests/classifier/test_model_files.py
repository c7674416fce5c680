import json
import subprocess
import sys

import numpy as np
import pytest

from fwsite.classifier import (
    ALGORITHMS,
    SHIPPED_MODELS,
    ModelFileError,
    describe,
    load,
    shipped_path,
)


def altered(path, name="nb-lr", **changes):
    with np.load(shipped_path(name)) as arrays:
        np.savez(path, **{**arrays, **changes})
    return path


def packed(value):
    return np.frombuffer(json.dumps(value).encode(), dtype=np.uint8)


def test_a_saved_model_scores_the_same(model, tmp_path):
    model.save(tmp_path / "copy.model")
    assert [path.name for path in tmp_path.iterdir()] == ["copy.model"]
    assert load(tmp_path / "copy.model").score("you fool") == model.score("you fool")


@pytest.mark.parametrize("algorithm", SHIPPED_MODELS)
def test_a_shipped_model_carries_its_figures(algorithm):
    about = describe(shipped_path(algorithm))
    assert about["algorithm"] == algorithm
    assert about["trained_on"] > 100_000
    assert about["figures"]["level1"]["f1"] > 0.85
    assert "test" in about["figures_on"]


def test_the_shipped_models_stay_small():
    assert shipped_path("nb-minilm").stat().st_size < 30_000_000
    assert sum(shipped_path(name).stat().st_size for name in ALGORITHMS) < 20_000_000


@pytest.mark.parametrize("read", [load, describe])
@pytest.mark.parametrize("keep", [0, 3, 100_000])
def test_a_cut_off_file_is_called_damaged(tmp_path, read, keep):
    (tmp_path / "cut.npz").write_bytes(shipped_path("nb").read_bytes()[:keep])
    with pytest.raises(ModelFileError, match=r"cut\.npz is damaged"):
        read(tmp_path / "cut.npz")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ModelFileError, match=r"Cannot open the model file .*gone\.npz"):
        load(tmp_path / "gone.npz")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"about": packed({"fwsite_model": 99})}, "format 99"),
        ({"about": packed({"fwsite_model": 1, "algorithm": "svm"})}, "unknown algorithm 'svm'"),
        ({"weights": np.zeros((3, 7))}, "damaged"),
        ({"head_bias": np.full(7, np.nan)}, "damaged"),
        ({"lexicon": packed({"words": [1]})}, "damaged"),
        ({"features": np.array([{"pickled": True}])}, "damaged"),
    ],
)
def test_a_file_with_wrong_contents_is_refused(tmp_path, changes, message):
    with pytest.raises(ModelFileError, match=message):
        load(altered(tmp_path / "odd.npz", **changes))


def test_serving_imports_neither_scikit_learn_nor_scipy():
    program = (
        "import sys; from fwsite.classifier import load; load().spans('you fool', 'offensive');"
        "print({'sklearn', 'scipy', 'flask'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_a_model_without_an_encoder_is_still_written_in_the_first_format(tmp_path):
    load(shipped_path("nb")).save(tmp_path / "nb.npz")
    with np.load(tmp_path / "nb.npz") as arrays:
        assert json.loads(arrays["about"].tobytes())["fwsite_model"] == 1


def test_a_mixture_with_wrong_weights_is_refused(tmp_path):
    with pytest.raises(ModelFileError, match="damaged"):
        load(altered(tmp_path / "odd.npz", "nb-minilm", mixture=np.zeros(3)))


def test_the_encoder_starts_after_a_fork_without_its_file_or_any_connection(tmp_path):
    program = """
import os, shutil, socket, sys
from fwsite.classifier import load, shipped_path
socket.socket = None
model = load(shutil.copy(shipped_path("nb-minilm"), sys.argv[1]))
os.remove(sys.argv[1])
print("onnxruntime" in sys.modules, flush=True)
if os.fork() == 0:
    print(model.score("I will kill you")["violence"] > 0.8, os.environ["ORT_DISABLE_TELEMETRY"])
else:
    os.wait()
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", program, tmp_path / "m.npz"], text=True
    )
    assert printed.split() == ["False", "True", "1"]
