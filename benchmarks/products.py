"""The projection onto a product of 500 unequal sets, against one simplex of the same total size."""

import numpy as np
from measure import Row, ratio, report, side_by_side

import vi_lab as vi


def product(name: str, parts: list[vi.ConvexSet]) -> Row:
    many = vi.Product(*parts)
    one, v = vi.Simplex(many.n), np.random.default_rng(0).normal(size=many.n)
    times = side_by_side(lambda: many.project(v), lambda: one.project(v), rounds=300)
    return ratio(f"{len(parts)} {name} / one simplex, n = {many.n}", *times)


if __name__ == "__main__":
    sizes = [2 + i % 5 for i in range(500)]
    report(
        [
            product("simplices", [vi.Simplex(n, 1 + i) for i, n in enumerate(sizes)]),
            product("boxes", [vi.Box(np.zeros(n), np.full(n, 1 + i)) for i, n in enumerate(sizes)]),
        ]
    )
