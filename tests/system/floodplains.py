"""Random rivers with floodplains, and their hydraulics by the textbook's formulas."""

import numpy as np
from harness import G
from rivers import log_uniform

KINDS = ["flat", "sloping", "unmarked", "levee", "ineffective"]
STAGES = ["under", "over", "far"]
BANKS = (3, 9)  # of a section's 13 points
OVERTOPPED = 0.6  # m over a crest, from where a slow river's ground must convey in full
SLOW = 0.1  # m of velocity head


def generator(seed, kind):
    return np.random.default_rng([seed, 100 + KINDS.index(kind)])


class Valley:
    """A channel between two plains. Its sections all have the same points, so they can be mixed."""

    def __init__(self, random, kind, froude=(0.1, 0.7)):
        self.kind = kind
        self.has_crest = kind in ("levee", "ineffective")
        self.depth = round(log_uniform(random, 1.5, 6), 2)
        self.bottom = self.depth * log_uniform(random, 3, 15)
        self.side = random.choice([0.25, 1, 2])
        self.plains = self.bottom * np.array([log_uniform(random, 1, 25) for _ in range(2)])
        self.rise = 0 if kind == "flat" else random.choice([0.02, 0.1, 0.3]) * self.depth
        self.rise *= kind == "sloping" or random.random() < 0.5
        self.dip = self.depth * random.uniform(0.1, 0.5) * self.has_crest
        self.n = round(log_uniform(random, 0.025, 0.045), 3)
        self.n_plain = self.n if kind == "unmarked" else round(self.n * random.uniform(1, 3), 3)
        area, conveyance, _ = self.properties(self.section(), self.depth - 1e-9)
        critical = area * np.sqrt(G * area / (self.bottom + 2 * self.side * self.depth))
        self.slope = (log_uniform(random, *froude) * critical / conveyance) ** 2

    def section(self, wider=1, plains=1, pool=0, hole=0):
        """Offsets, and heights over the usual bed. A pool is as wide as the bed, a hole is not."""
        toe = wider * self.bottom / 2
        bank = toe + self.side * self.depth
        floor = self.depth - self.dip
        heights = [-pool - hole, -pool, -pool, self.depth, floor, floor + self.rise]
        heights += [5 * self.depth]
        halves = []
        for plain in self.plains * plains:
            back = bank + 2 * self.dip + 0.5
            halves += [[0, toe / 4, toe, bank, back, back + plain, back + plain + self.depth]]
        y = np.r_[-np.array(halves[0][:0:-1]), halves[1]]
        return np.round([y, np.r_[heights[:0:-1], heights]], 3)

    def parts(self, section, level):
        """The area and the conveyance of each part that conveys."""
        y, z = section
        low, rise = np.minimum(z[:-1], z[1:]), np.abs(np.diff(z))
        wet = np.clip((level - low) / np.maximum(rise, 1e-12), 0, 1)
        area = np.diff(y) * wet * (level - low - wet * rise / 2)
        perimeter = np.hypot(np.diff(y), rise) * wet
        parts = [(slice(*BANKS), self.n)]
        if self.kind == "unmarked":
            parts = [(slice(None), self.n)]
        elif level > z[BANKS[0]]:
            parts += [(slice(BANKS[0]), self.n_plain), (slice(BANKS[1], None), self.n_plain)]
        found = [(area[part].sum(), perimeter[part].sum(), n) for part, n in parts]
        return np.array([(a, a * (a / p) ** (2 / 3) / n) for a, p, n in found if a > 0]).T

    def properties(self, section, level):
        """The area, the conveyance, and the velocity head of a unit discharge."""
        area, k = self.parts(section, level)
        return area.sum(), k.sum(), (k**3 / area**2).sum() / k.sum() ** 3 / (2 * G)

    def level(self, random, stage):
        over = {"under": (-0.15, -0.005), "over": (0.005, 0.1), "far": (0.3, 1)}[stage]
        return self.depth * (1 + random.uniform(*over))

    def discharge(self, level):
        """Of uniform flow. It never falls as the water rises."""
        levels = [level, min(level, self.depth - 1e-3)]
        return max(self.properties(self.section(), h)[1] for h in levels) * np.sqrt(self.slope)

    def follows_formula(self, section, level):
        """Whether the manual leaves no doubt of the conveyance at this level."""
        bank = section[1][BANKS[0]]
        if self.kind == "unmarked" and level > bank:
            bankfull = self.properties(section, bank - 1e-3)[1]
            return self.properties(section, level)[1] > 1.1 * bankfull
        return not (self.has_crest and bank - 0.01 < level < bank + OVERTOPPED)

    def keys(self, folder, x, sections):
        """The survey of these sections, on the valley's slope down to 0 at the last."""
        beds = np.round(self.slope * (x[-1] - np.asarray(x)), 3)
        sections = [(y, z + bed) for (y, z), bed in zip(sections, beds)]
        if self.has_crest:
            folder.mkdir(parents=True, exist_ok=True)
            (folder / "river.g01").write_text(self.hec_ras(x, sections))
            return {"sections": folder / "river.g01", "sections_unit": "m"}
        point = np.arange(13)
        in_channel = (point >= BANKS[0]) & (point < BANKS[1])
        table = {
            "x": np.repeat(x, 13),
            "y": np.concatenate([y for y, _ in sections]),
            "z": np.concatenate([z for _, z in sections]),
            "roughness": np.tile(np.where(in_channel, self.n, self.n_plain), len(x)),
            "bank": np.tile(np.isin(point, BANKS) & (self.kind != "unmarked"), len(x)),
        }
        return {"sections": table, "friction": "manning"}

    def prism(self, folder, length):
        return self.keys(folder, [0, length], [self.section()] * 2)

    def hec_ras(self, x, sections):
        def fields(*numbers):
            words = [f"{number:.3f}"[:8].rjust(8) for number in numbers]
            return ["".join(words[k : k + 10]) for k in range(0, len(words), 10)]

        lines = ["Geom Title=Valley", "River Reach=River,Reach"]
        for k, (y, z) in enumerate(sections):
            length = x[k + 1] - x[k] if k + 1 < len(x) else 0
            y = np.round(y - y[0], 2)
            left, right, crest = *y[list(BANKS)], round(z[BANKS[0]], 3)
            lines += [f"Type RM Length L Ch R = 1 ,{len(x) - k},{length},{length},{length}"]
            lines += ["#Sta/Elev= 13", *fields(*np.column_stack([y, z]).ravel())]
            roughness = [0, self.n_plain, 0, left, self.n, 0, right, self.n_plain, 0]
            lines += ["#Mann= 3 , 0 , 0", *fields(*roughness)]
            if self.kind == "levee":
                lines += [f"Levee=-1,{left},{crest},-1,{right},{crest},,"]
            else:
                lines += ["#XS Ineff= 2 , 0", *fields(0, left, crest, right, y[-1], crest)]
                lines += ["Permanent Ineff=", "       F       F"]
            lines += [f"Bank Sta={left},{right}", ""]
        return "\n".join(lines) + "\n"

    def uneven_sections(self, random, count):
        """With pools, scour holes, and changes of width."""
        pool, hole = self.depth * random.uniform(0, 0.6, 2) * random.integers(0, 2, 2)
        return [
            self.section(
                wider=random.uniform(0.8, 1.2),
                plains=random.choice([1, 1, 1, 0.4]) * random.uniform(0.7, 1.3),
                pool=pool * random.random() * (k % 2),
                hole=hole * random.random(),
            )
            for k in range(count)
        ]

    def standard_step(self, x, sections, discharge, last_level, places):
        """The levels at `places`, by the energy equation, with sections mixed point by point.

        NaN if the formulas are in doubt anywhere, or the flow is not slow: the equations of
        energy and of momentum differ by a part of the velocity head."""
        levels, head = [], None
        for at in places[::-1]:
            k = min(np.searchsorted(x, at, "right") - 1, len(x) - 2)
            share = (at - x[k]) / (x[k + 1] - x[k])
            section = (1 - share) * sections[k] + share * sections[k + 1]
            bed = self.slope * (x[-1] - at)
            level = levels[-1] if levels else last_level
            for _ in range(6):
                _, conveyance, kinetic = self.properties(section, level - bed)
                half_loss = (places[1] - places[0]) / 2 * (discharge / conveyance) ** 2
                level = level if head is None else head + half_loss - kinetic * discharge**2
                if kinetic * discharge**2 > SLOW or not self.follows_formula(section, level - bed):
                    return np.full(len(places), np.nan)
            head = level + kinetic * discharge**2 + half_loss
            levels.append(level)
        return np.array(levels[::-1])
