"""Closed convex sets Ω, each with its projection."""

from vi_lab.sets.base import ConvexSet, CustomSet
from vi_lab.sets.combined import Intersection
from vi_lab.sets.polyhedra import Affine, Halfspace, Polygon, Polyhedron
from vi_lab.sets.product import Product
from vi_lab.sets.simple import Ball, Box, Orthant, PSDCone, Simplex, Space

__all__ = [
    "Affine",
    "Ball",
    "Box",
    "ConvexSet",
    "CustomSet",
    "Halfspace",
    "Intersection",
    "Orthant",
    "PSDCone",
    "Polygon",
    "Polyhedron",
    "Product",
    "Simplex",
    "Space",
]
