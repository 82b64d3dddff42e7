"""Pictures in 256 colours, for GIFs and for the stills that notebooks store."""

import numpy as np
from PIL import Image

FLAT = 24  # colours that are kept exactly


def indexed(images: list[Image.Image]) -> list[Image.Image]:
    """RGB images on one palette, so that the still parts of an animation do not shimmer.

    The commonest colours are the pale fills, which a general quantiser would merge, so they go in as they are.
    """
    sample = Image.fromarray(np.vstack([np.asarray(image) for image in images[:: max(len(images) // 4, 1)]]))
    counts = sorted(sample.getcolors(sample.width * sample.height) or (), reverse=True)
    flat = np.array([color for _, color in counts[:FLAT]])
    spread = np.reshape(sample.quantize(255 - FLAT, Image.Quantize.MAXCOVERAGE).getpalette() or (), (-1, 3))
    # Pillow rounds a pixel down to six bits before matching it, so leave out what would then beat a flat colour.
    colors = flat[:1]
    for color in np.vstack([flat[1:], spread]):
        kept = colors[:FLAT]
        if (((color - (kept & ~3)) ** 2).sum(axis=1) > ((kept & 3) ** 2).sum(axis=1)).all():
            colors = np.vstack([colors, color])
    palette = Image.new("P", (1, 1))
    palette.putpalette(colors.ravel().tolist())
    return [image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images]
