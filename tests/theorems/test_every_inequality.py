"""Each inequality passes on correct steps, and fails on a broken hypothesis or a wrong step."""

from dataclasses import replace

import numpy as np
import pytest

import vi_lab as vi
from vi_lab import theorems
from vi_lab.theorems.case import Case

CLAIMS = pytest.mark.parametrize("claim", theorems.ALL.values(), ids=list(theorems.ALL))
DROPS = [(claim, drop) for claim in theorems.ALL.values() for drop in claim.droppable]


@CLAIMS
def test_holds_on_random_instances(claim):
    report = claim.stress(150, seed=1)
    assert len(report.checks) == 150
    assert {check.verdict for check in report.checks} <= {"holds", "tight"}, report.tightest
    assert max(check.case.problem.n for check in report.checks) > 30
    if claim is not theorems.fixed_point:  # an equation
        assert report.verdict == "holds", "a tolerance that swallows every case checks nothing"


@pytest.mark.parametrize(("claim", "drop"), DROPS, ids=[f"{claim.name}-{drop}" for claim, drop in DROPS])
def test_each_hypothesis_is_needed(claim, drop):
    check = next(c for c in claim._random_checks(0, 5000, drop) if c.violated and len(c.unmet) == 1)
    assert check.verdict == "does not apply"
    assert check.unmet == tuple(h.text for h in claim.hypotheses if h.name == drop)
    assert (check.left > check.right) == (claim.relation == "≤")


PROFITS = [claim for claim in theorems.ALL.values() if "u^+" in claim.latex]


@pytest.mark.parametrize("claim", PROFITS, ids=[claim.name for claim in PROFITS])
def test_a_step_the_wrong_way_fails(claim):
    for check in claim.stress(10).checks:
        c = check.case
        away = c.step._replace(u_next=c.u_star + 50 * (c.u - c.u_star))
        assert claim.check(replace(c, step=away)).verdict == "fails"


def test_too_long_a_direction_fails_the_bound_on_the_linear_step():
    c = theorems.linear_length.stress(1).checks[0].case
    wrong = c.step._replace(prediction=c.p._replace(d1=100 * c.p.d1))
    assert theorems.linear_length.check(replace(c, step=wrong)).verdict == "fails"


def test_a_wrong_projection_fails_the_growth_of_the_residual():
    class Forgetful(vi.Space):
        def _nearest(self, v):
            return v if abs(v).max() < 1.5 else 0 * v

    problem = vi.LVI(np.zeros((2, 2)), [1, 0], Forgetful(2))
    assert theorems.residual_grows.check(Case(problem, np.zeros(2), np.zeros(2))).verdict == "fails"


@CLAIMS
def test_is_stated_with_its_source(claim):
    assert getattr(theorems, claim.name) is claim and claim.name in theorems.__all__
    assert claim.source in repr(claim) and claim.latex in claim._repr_markdown_()
    assert claim.latex.count("{") == claim.latex.count("}")
    assert {"≤": r"\le", "≥": r"\ge", ">": ">"}[claim.relation] in claim.latex


@pytest.mark.parametrize("claim", [claim for claim in theorems.ALL.values() if claim.any_norm], ids=lambda c: c.name)
def test_is_stressed_in_other_norms_too(claim):
    conditions = [check.case.G.condition for check in claim.stress(60).checks]
    assert min(conditions) == 1 and max(conditions) > 3
