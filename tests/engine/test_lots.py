"""Groups are worked through a lot at a time, and long tables read by distinct keys; neither shows in the result."""

import numpy as np
import pandas as pd
import pytest

import grunt_rules
from grunt_rules.engine import cases, grouping


@pytest.mark.parametrize(("module", "name", "value"), [(grouping, "_GROUPS_AT_ONCE", 2), (cases, "_FEWEST_CASES", 999)])
def test_a_short_cut_changes_nothing(monkeypatch, module, name, value):
    random, count = np.random.default_rng(5), 240
    frame = pd.DataFrame(
        {
            "sample": np.arange(count),
            "element": random.choice(["1", "2", "2а", "3", "7", None], count),
            "depth": random.uniform(1, 20, count).round(1),
            "w": np.where(random.random(count) < 0.05, 45, random.normal(24, 1, count)).round(1),
            "c": np.where(random.random(count) < 0.5, np.nan, random.normal(20, 2, count)).round(),
            "phi": random.normal(21, 1, count).round(),
        }
    )
    at_once = grunt_rules.check({"samples": frame}).to_dict()
    monkeypatch.setattr(module, name, value)
    assert grunt_rules.check({"samples": frame}).to_dict() == at_once
    assert any(each["excluded"] for each in at_once["tables"]["element_values"])
