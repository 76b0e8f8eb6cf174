"""Makes clean renders look like scans: spread or starved ink, smudges, noise, skew and low resolution."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]


@dataclass(frozen=True)
class Damage:
    """What is done to one picture. Lengths are in ems, so that a page and a glyph can be treated alike."""

    dilation: float = 0.0
    """How far ink spreads; when negative, how far it draws back."""
    blur: float = 0.0
    roughness: float = 0.0
    """How ragged the edges of letters are, from 0 to 1."""
    smudge: float = 0.0
    """How strong the dark and faded patches are, from 0 to 1."""
    noise: float = 0.0
    """The sensor's standard deviation, as a share of white."""
    specks: float = 0.0
    """How many there are in a square em."""
    em_pixels: float | None = None
    """The resolution of the scan, in pixels an em: 10 at 72 dpi and 42 at 300."""
    binary: bool = False
    jpeg: int | None = None
    skew: float = 0.0
    """In degrees anticlockwise."""

    @classmethod
    def random(cls, rng: np.random.Generator, strength: float = 1.0, most_skew: float = 0.0) -> "Damage":
        """At strength 1, from nearly clean to a poor photocopy."""
        em_pixels = float(rng.uniform(10, 24)) if rng.random() < 0.35 else None
        gentle = strength * (0.4 if em_pixels and em_pixels < 16 else 1.0)
        binary = (em_pixels is None or em_pixels > 19) and rng.random() < 0.6
        return cls(
            dilation=gentle * rng.uniform(-0.012, 0.025),
            blur=gentle * rng.uniform(0.005, 0.03),
            roughness=gentle * rng.uniform(0, 0.6),
            smudge=gentle * rng.uniform(0, 0.6) * (rng.random() < 0.5),
            noise=gentle * rng.uniform(0, 0.06),
            specks=gentle * rng.uniform(0, 0.05) * (rng.random() < 0.5),
            em_pixels=em_pixels,
            binary=binary,
            jpeg=int(rng.integers(35, 90)) if not binary and rng.random() < 0.5 else None,
            skew=rng.uniform(-most_skew, most_skew),
        )


def degrade(grey: Grey, em: float, damage: Damage, rng: np.random.Generator, keep_size: bool = True) -> Grey:
    """`em` is the size of the text in pixels. Boxes still hold afterwards, given `keep_size` and no skew."""
    height, width = grey.shape
    ink = _printed(1 - grey.astype(np.float32) / 255, em, damage, rng)
    if damage.skew:
        ink = cv2.warpAffine(ink, skew_matrix(grey.shape, damage.skew), (width, height))
    if damage.em_pixels and damage.em_pixels < em:
        size = [max(1, round(side * damage.em_pixels / em)) for side in (width, height)]
        ink = cv2.resize(ink, size, interpolation=cv2.INTER_AREA)
    if damage.noise:
        ink = ink + damage.noise * rng.standard_normal(ink.shape, np.float32)
    scan = (255 * (ink < 0.45 if damage.binary else 1 - ink.clip(0, 1))).astype(np.uint8)
    if damage.jpeg:
        scan = cv2.imdecode(cv2.imencode(".jpg", scan, [cv2.IMWRITE_JPEG_QUALITY, damage.jpeg])[1], 0)
    if keep_size and scan.shape != grey.shape:
        scan = cv2.resize(scan, (width, height), interpolation=cv2.INTER_CUBIC)
    return scan


def skew_matrix(shape: tuple[int, ...], degrees: float) -> NDArray[np.float64]:
    """The affine map by which `degrade` skews a picture, to move its boxes with."""
    return cv2.getRotationMatrix2D((shape[1] / 2, shape[0] / 2), degrees, 1)


def _printed(ink: NDArray[np.float32], em: float, damage: Damage, rng: np.random.Generator) -> NDArray[np.float32]:
    """The paper as it went into the scanner, from 0 for white to 1 for black."""
    # Blurring and cutting at another level moves an edge by a fraction of a pixel, which morphology cannot.
    spread = max(0.02 * em, 0.5)
    soft = cv2.GaussianBlur(ink, (0, 0), spread)
    level = 0.5 - np.clip(0.4 * damage.dilation * em / spread, -0.25, 0.38)
    if damage.roughness:
        soft = soft * (1 + 0.35 * damage.roughness * _field(ink.shape, 0.05 * em, rng))
    if damage.smudge:
        patches = damage.smudge * _field(ink.shape, 3 * em, rng)
        soft = soft * (1 + 0.25 * patches) + 0.25 * patches.clip(0) * cv2.blur(ink, (round(0.25 * em) + 1,) * 2)
    ink = (0.5 + 2.5 * (soft - level)).clip(0, 1) * (soft > 0.03)
    for _ in range(rng.poisson(damage.specks * ink.size / em**2)):
        centre = int(rng.integers(ink.shape[1])), int(rng.integers(ink.shape[0]))
        cv2.circle(ink, centre, round(rng.exponential(0.02) * em), (1.0,), -1)
    return cv2.GaussianBlur(ink, (0, 0), damage.blur * em) if damage.blur else ink


def _field(shape: tuple[int, ...], grain: float, rng: np.random.Generator) -> NDArray[np.float32]:
    """Smooth noise with features `grain` pixels across."""
    coarse = rng.standard_normal([int(side / max(grain, 1)) + 2 for side in shape], np.float32)
    return cv2.resize(coarse, shape[::-1])
