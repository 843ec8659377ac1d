"""Writes a looping GIF a frame at a time: one palette, and only what changed of each frame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import BinaryIO

import numpy as np
from matplotlib.colors import to_rgb
from PIL import GifImagePlugin, Image

PALETTE_COLOURS = 256
TICKS_PER_SECOND = 100  # the format counts delays in these
LEAST_DELAY = 2  # ticks; browsers play anything shorter slowly
TRAILER = b";"


def blended_palette(inks: Sequence[str], grounds: Sequence[str]) -> Image.Image:
    """The grounds, and each ink fading into each of them as smoothed edges do."""
    steps = (PALETTE_COLOURS - len(grounds)) // (len(inks) * len(grounds))
    colours = [np.array(to_rgb(ground)) for ground in grounds]
    for ground in colours[:]:
        for ink in inks:
            colours += list(np.linspace(to_rgb(ink), ground, steps, endpoint=False))
    colours += [colours[-1]] * (PALETTE_COLOURS - len(colours))
    palette = Image.new("P", (1, 1))
    palette.putpalette((np.array(colours) * 255).round().astype(np.uint8).tobytes())
    return palette


def _changed_box(frame: Image.Image, previous: Image.Image | None) -> tuple[int, int, int, int]:
    if previous is None:
        return 0, 0, frame.width, frame.height
    changed = np.asarray(frame) != np.asarray(previous)
    columns, rows = np.flatnonzero(changed.any(axis=0)), np.flatnonzero(changed.any(axis=1))
    if len(rows) == 0:
        return 0, 0, 1, 1
    return int(columns[0]), int(rows[0]), int(columns[-1]) + 1, int(rows[-1]) + 1


def write_gif(
    file: BinaryIO, frames: Iterable[Image.Image], palette: Image.Image, per_second: float
) -> None:
    delay = max(TICKS_PER_SECOND / per_second, LEAST_DELAY)
    previous = None
    for index, picture in enumerate(frames):
        frame = picture.quantize(palette=palette, dither=Image.Dither.NONE)
        if previous is None:
            header = GifImagePlugin.getheader(frame.copy(), info={"loop": 0, "optimize": False})
            file.writelines(header[0])
        ticks = round((index + 1) * delay) - round(index * delay)  # so that the rate is kept
        box = _changed_box(frame, previous)
        milliseconds = 1000 * ticks // TICKS_PER_SECOND
        file.writelines(GifImagePlugin.getdata(frame.crop(box), box[:2], duration=milliseconds))
        previous = frame
    file.write(TRAILER)
