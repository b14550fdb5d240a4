import pytest

from tests.study.made_up import START, clinic, log, register
from xl_usefx.study.comparing import comparison_of, likely_comparison
from xl_usefx.study.likely import likely_of


def test_groups_that_share_women_have_the_design_of_the_whole():
    study = log(["a", START, "Pill"], ["a", START.replace(month=3), "IUD"], ["b", START, "IUD"])
    for chosen, samples in ((study, 2), (study.where("method=IUD"), 0)):
        assert len(comparison_of(chosen, chosen.by("method"), "continuation", "all", 12).samples) == samples


def test_the_likely_figures_are_compared_and_lapses_are_stops_in_the_test():
    study = register(*clinic(30, method="DMPA"), *clinic(30))
    groups = study.by("method")
    found = likely_comparison(study, groups, {name: likely_of(group) for name, group in groups.items()})
    assert [each.rate for each in found.estimates.values()] == pytest.approx([0.65, 0.75])
    assert [table.continuation().at(12).rate for table in found.tables.values()] == pytest.approx([0.5, 0.8])
