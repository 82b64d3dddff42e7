"""What a set accepts, and how it refuses the rest."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import vi_lab as vi

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
STAR = [(np.cos(t), np.sin(t)) for t in 4 * np.pi / 5 * np.arange(5)]


@pytest.mark.parametrize("vertices", [SQUARE, SQUARE[::-1], [*SQUARE, SQUARE[0]], np.array(SQUARE, "f4")])
def test_polygon_vertices_in_any_usual_form(vertices):
    for v in np.random.default_rng(0).uniform(-2, 3, (30, 2)):
        assert_allclose(vi.Polygon(vertices).project(v), v.clip(0, 1), atol=1e-15)


@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    [(0, 1, [0, 1]), (0, [1, 2], [0, 2]), ([[-1], [0]], np.inf, [-1, 3]), (-np.inf, np.inf, [-3, 3])],
)
def test_scalar_and_infinite_bounds(lower, upper, expected):
    assert vi.Box(lower, upper).project([-3, 3]).tolist() == expected


def test_a_set_keeps_its_own_copy_of_its_data():
    data = np.ones(2)
    sets = [vi.Box(0, data), vi.Ball(data, 0), vi.Polyhedron(np.eye(2), data), vi.Affine(np.eye(2), data)]
    data[:] = 7
    assert_allclose([omega.project([5, 5]) for omega in sets], np.ones((4, 2)))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: vi.Box([0, 2], [1, 1]), "empty"),
        (lambda: vi.Box(np.inf, np.inf), "empty"),
        (lambda: vi.Box([0, 0], [1, 1, 1]), "shape"),
        (lambda: vi.Box(np.nan, 1), "NaN"),
        (lambda: vi.Ball([0], -1), "empty"),
        (lambda: vi.Ball([0], 1, norm=3), "norm"),
        (lambda: vi.Simplex(2, -1), "empty"),
        (lambda: vi.Orthant(0), "at least 1"),
        (lambda: vi.Space(1.5), "whole"),
        (lambda: vi.Halfspace([0, 0], 1), "zero"),
        (lambda: vi.Polyhedron([[1, 0], [-1, 0]], [0, -1e-6]), "empty"),
        (lambda: vi.Polyhedron([[0, 0]], [-1]), "empty"),
        (lambda: vi.Polyhedron([[1, 0]], [1, 2]), "shape"),
        (lambda: vi.Affine([[1, 1], [2, 2]], [1, 3]), "empty"),
        (lambda: vi.Affine([[1e-6, 0], [1e-6, 0], [0, 1e6]], [1e-6, 2e-6, 1e6]), "empty"),
        (lambda: vi.Polygon([(0, 0), (2, 0), (1, 0.5), (1, 2)]), "not convex"),
        (lambda: vi.Polygon(STAR), "not convex"),
        (lambda: vi.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), "order"),
        (lambda: vi.Polygon([(0, 0), (1, 1), (2, 2)]), "one line"),
        (lambda: vi.Intersection(vi.Simplex(2), vi.Box(2, 3)), "empty"),
        (lambda: vi.Intersection(vi.Ball([0, 0], 1), vi.Ball([2.001, 0], 1)), "empty"),
        (lambda: vi.Intersection(vi.Orthant(2), vi.Orthant(3)), "shape"),
        (lambda: vi.Product([vi.Orthant(1)]), "separate arguments"),
        (lambda: vi.Orthant(2).project([1, 2, 3]), "shape"),
        (lambda: vi.Orthant(2).project([1, np.nan]), "NaN"),
        (lambda: vi.Orthant(2).project([1, 1j]), "complex"),
        (lambda: vi.Orthant(2).project([1, 1], G=[[1, 2], [2, 1]]), "positive definite"),
        (lambda: vi.Orthant(2).project([1, 1], G=[[1, 1], [1, 1]]), "positive definite"),
        (lambda: vi.Orthant(2).project([1, 1], G=[[2, 1], [0, 2]]), "not symmetric"),
        (lambda: vi.Orthant(2).project([1, 1], G=np.eye(3)), "dimension 2"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        make()
