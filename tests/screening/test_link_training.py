import numpy as np
import pytest

from fwsite.screening.links import training
from fwsite.screening.links.judge import judge_with
from fwsite.screening.links.model import load_model


def test_the_rebuild_command_writes_a_model_that_has_learnt(tmp_path, capsys):
    rows = ["url,phishing"]
    for number in range(40):
        rows.append(f"https://www.garden{number}.example/roses/pruning,0")
        rows.append(f"http://shed{number}.example/zzq/grab.php,1")
    (tmp_path / "links.csv").write_text("\n".join(rows))

    training.main([str(tmp_path / "links.csv"), "--out", str(tmp_path / "model.npz")])

    model = load_model(tmp_path / "model.npz")
    harmless = judge_with(model, "https://www.garden.example/roses/pruning")
    phishing = judge_with(model, "http://hut.example/zzq/grab.php")
    assert phishing.risky
    assert harmless.risk < phishing.risk
    assert "AUC" in capsys.readouterr().out


def test_a_model_for_other_features_is_refused(tmp_path):
    np.savez(tmp_path / "old.npz", version=0, weights=np.zeros(4), bias=0.0)
    with pytest.raises(RuntimeError, match="Rebuild"):
        load_model(tmp_path / "old.npz")
