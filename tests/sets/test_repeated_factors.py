import numpy as np
import pytest

import vi_lab as vi

FACTORS = [
    *(vi.Ball([0.5, -1, 0], radius, norm) for norm in (1, 2, np.inf) for radius in (0, 1.5)),
    vi.Box([0, -1, 0], [1, 1, np.inf]),
    vi.Space(3),
    vi.Simplex(3),
]


@pytest.mark.parametrize("factor", FACTORS, ids=repr)
def test_a_repeated_factor_is_projected_as_each_would_be_alone(factor):
    v = np.random.default_rng(0).normal(size=(31, 3))
    v[5] = 0.5, -1, 0
    parts = [factor] * 20 + [vi.Orthant(3)] + [factor] * 10
    expected = [part.project(row) for part, row in zip(parts, v, strict=True)]
    np.testing.assert_allclose(vi.Product(*parts).project(v.ravel()), np.ravel(expected), atol=1e-14)
