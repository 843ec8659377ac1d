"""NAME_flood.geojson, as GDAL reads it."""

import json
import os

import numpy as np
import pytest
from ensembles import Ensemble
from harness import ROOT, amerta, read_csv, solve, write_case
from osgeo import ogr

ogr.UseExceptions()

ORIGIN = 400_000 + 300_000j  # places on the map are complex numbers: easting + i northing
FOOT = 0.3048
LAKE = {"nx": 40, "t_final": 1, "bc_left": "wall", "bc_right": "wall", "crs": "EPSG:27700"}
VEE = ([-50, 0, 50], [10, 0, 10])  # offsets and heights: 10 m wide for each metre of depth
RIDGE = ([-50, -20, 0, 20, 50], [6, 0, 4, 0, 6])


def lake(level):
    return LAKE | {"friction": "none", "eta_left": level, "eta_right": level}


def features(path, kind):
    found = json.loads(path.read_text())["features"]
    return [feature for feature in found if feature["properties"]["kind"] == kind]


def places(feature):
    return np.array(feature["geometry"]["coordinates"]) @ [1, 1j]


def outlines(path):
    source = ogr.Open(str(path))
    found = [f.geometry().Clone() for f in source.GetLayer() if f["kind"] == "outline"]
    assert all(outline.IsValid() for outline in found)
    return found


def outline_of(folder, **keys):
    solve(folder, **keys)
    (outline,) = outlines(folder / "run_flood.geojson")
    return outline


def point(place):
    return ogr.CreateGeometryFromWkt(f"POINT ({place.real} {place.imag})")


def polygon(*rings):
    corners = [[[p.real, p.imag] for p in [*ring, ring[0]]] for ring in rings]
    return ogr.CreateGeometryFromJson(json.dumps({"type": "Polygon", "coordinates": corners}))


def assert_alike(outline, exact, distance):
    """Their boundaries are no farther apart than that, on average."""
    assert outline.SymDifference(exact).Area() < distance * exact.Boundary().Length()


def survey(*sections):
    """Each is (x, offsets, levels, the place of offset 0, the direction of the river)."""
    rows = [
        (x, y, z, centre - 1j * ahead * y)
        for x, offsets, levels, centre, ahead in sections
        for y, z in zip(offsets, levels, strict=True)
    ]
    x, y, z, place = np.array(rows).T
    return {"x": x.real, "y": y.real, "z": z.real, "easting": place.real, "northing": place.imag}


def georef(folder, sections):
    """The same in MASCARET's format, which can hold two sections at one x."""
    text = ""
    for number, section in enumerate(sections):
        text += f"PROFIL Bief P{number} {section[0]}\n"
        for _, y, z, east, north in zip(*survey(section).values(), strict=True):
            text += f"{y} {z} B {east} {north}\n".replace(" nan", "")
    (folder / "river.georef").write_text(text)
    return "river.georef"


def straight(beds, shapes=None, ahead=1):
    """Sections 100 m apart."""
    return survey(
        *(
            (100 * k, y, np.add(z, bed), ORIGIN + 100 * k * ahead, ahead)
            for k, (bed, (y, z)) in enumerate(zip(beds, shapes or [VEE] * len(beds), strict=True))
        )
    )


def test_a_lake_in_a_sloping_vee_is_a_triangle(tmp_path):
    ahead = 0.6 + 0.8j
    outline = outline_of(tmp_path, sections=straight([7, 6, 5, 4, 3, 2], ahead=ahead), **lake(5))
    assert_alike(outline, polygon(ORIGIN + ahead * np.array([200, 500 - 15j, 500 + 15j])), 0.001)


def test_a_dry_reach_parts_two_lakes_and_a_dry_river_has_an_empty_outline(tmp_path):
    sections = straight([0, 2, 3, 2, 0])
    outline = outline_of(tmp_path, sections=sections, **lake(2))
    assert [part.Area() for part in outline] == pytest.approx([1000, 1000], rel=1e-3)
    assert outline_of(tmp_path, sections=sections, **lake(-1)).IsEmpty()


def test_a_ridge_above_the_water_is_an_island(tmp_path):
    outline = outline_of(tmp_path, sections=straight([0] * 4, [VEE, RIDGE, RIDGE, VEE]), **lake(2))
    ((shore, island),) = outline
    assert shore.Area() == pytest.approx(100 * (40 + 60 + 40), rel=1e-4)
    between = polygon(ORIGIN + np.array([100 - 99j, 200 - 99j, 200 + 99j, 100 + 99j]))
    assert outline.Intersection(between).Area() == pytest.approx(100 * 40, rel=1e-4)
    assert island.Area() > 100 * 20


@pytest.mark.parametrize("change", ["none", "other bank first", "no coordinates"])
def test_a_step_is_square_however_a_section_is_given(tmp_path, change):
    wide = ([-50, -30, 10, 50], [4, 2, 0, 4])  # wet from -30 to 30
    shapes = zip([0, 100, 100, 150, 200], [VEE, VEE, wide, wide, wide], strict=True)
    sections = [(x, y, z, ORIGIN + x, 1) for x, (y, z) in shapes]
    nowhere = complex("nan+nanj")
    sections[3] = {
        "none": sections[3],
        "other bank first": (150, -np.flip(wide[0]), np.flip(wide[1]), ORIGIN + 150, -1),
        "no coordinates": (150, *wide, nowhere, 1),
    }[change]
    outline = outline_of(tmp_path, sections=georef(tmp_path, sections), **lake(2))
    left = np.array([10j, 100 + 10j, 100 + 30j, 200 + 30j])
    assert_alike(outline, polygon(ORIGIN + np.append(left, left[::-1].conj())), 0.001)


def box(first, last, width):
    return polygon(
        ORIGIN + np.array([first, last, last, first]) + width * np.array([-1j, -1j, 1j, 1j]) / 2
    )


@pytest.mark.parametrize("x", [130, 180, 200])
def test_a_lake_keeps_its_width_up_to_the_dam_and_stops_there(tmp_path, x):
    keys = lake(4) | {"x_dam": x, "dam_crest": 5, "eta_right": -1, "ranks": 2 if x == 200 else 1}
    outline = outline_of(tmp_path, sections=straight([0] * 5), **keys)
    assert_alike(outline, box(0, x, 40), 0.001)


def test_the_outline_steps_at_each_weir_between_two_unlike_sections(tmp_path):
    wide = ([-100, 0, 100], [10, 0, 10])
    keys = LAKE | {"friction": "none", "weir": ["70 5", "30 5"]}
    keys["initial"] = {"x": [0, 30, 30, 70, 70, 100], "eta": [4, 4, 2, 2, 1, 1]}
    outline = outline_of(tmp_path, sections=straight([0, 0], [VEE, wide]), **keys)
    x, depth = np.array([*keys["initial"].values()])
    left = x + 1j * depth * (5 + x / 20)
    assert_alike(outline, polygon(ORIGIN + np.append(left, left[::-1].conj())), 0.001)


def test_a_lake_that_is_let_go_has_its_width_up_to_where_it_was_held(tmp_path):
    keys = lake(4) | {"x_dam": 150, "eta_right": -1}
    outline = outline_of(tmp_path, sections=straight([0] * 5), **keys)
    assert_alike(outline.Intersection(box(0, 150, 99)), box(0, 150, 40), 0.001)


def test_an_ensemble_s_lakes_stop_at_the_dam_and_its_gauges_have_no_idle_results(tmp_path):
    keys = lake(2) | {"sections": straight([0, 0, 0]), "gauges": 50, "members": 4, "nx": 8}
    keys |= {"x_dam": 150, "dam_crest": 5, "eta_right": -1, "vary": "eta_left set uniform 1 3"}
    Ensemble(tmp_path, **keys)
    path = tmp_path / "run_flood.geojson"
    gauge = features(path, "gauge")[0]["properties"]
    for outline, ending in zip(outlines(path), ["p95", "p50", "p05"], strict=True):
        assert_alike(outline, box(0, 150, 10 * gauge[f"h_max_{ending}"]), 0.001)
    assert not {"added_rise_p50", "warning_time_p50", "flood_depth_p50"} & gauge.keys()


@pytest.mark.parametrize(("error", "is_doubted"), [(2, False), (150, True), (900, True)])
def test_a_stray_point_within_a_section_is_doubted(tmp_path, error, is_doubted):
    sections = straight([0, 0, 0])
    sections["easting"][4] += error
    done = amerta("check", write_case(tmp_path, sections=sections, **lake(2)))
    assert ("mistyped easting" in done.stderr) == is_doubted


def ras_line(key, line):
    cells = [f"{p.real:16.4f}{p.imag:16.4f}" for p in line]
    rows = ("".join(cells[k : k + 2]) + "\n" for k in range(0, len(cells), 2))
    return f"{key}={len(cells)}\n{''.join(rows)}"


def ras_section(station, length, ground, cut_line=None, extra=""):
    fields = [f"{number:8.2f}" for pair in zip(*ground, strict=True) for number in pair]
    rows = "".join("".join(fields[k : k + 10]) + "\n" for k in range(0, len(fields), 10))
    return (
        f"Type RM Length L Ch R = 1 ,{station},{length},{length},{length}\n"
        + ("" if cut_line is None else ras_line("XS GIS Cut Line", cut_line))
        + f"#Sta/Elev= {len(ground[0])}\n{rows}Bank Sta={ground[0][0]},{ground[0][-1]}\n{extra}"
    )


def on_bend(degrees, radius=200):
    return ORIGIN + radius * np.exp(1j * np.radians(degrees))


@pytest.mark.parametrize("stretch", [1, 1.25])
def test_the_outline_follows_two_reaches_in_feet_round_a_circle(tmp_path, stretch):
    def reach(name, start, angles):
        text = f"River Reach=Ouse,{name}\n" + ras_line("Reach XY", on_bend(start + np.arange(136)))
        for angle, after in zip(angles, [*angles[1:], angles[-1]], strict=True):
            cut = on_bend(angle, 200 + stretch * np.array([-50, 50])) if angle != 50 else None
            text += ras_section(360 - angle, np.radians(after - angle) * 200, VEE, cut)
        return text

    junction = "Junct Name=J\nUp River,Reach=Ouse,Upper\nDn River,Reach=Ouse,Lower\n"
    junction += f"Junc L&A={np.radians(60) * 200},0\n\n"
    (tmp_path / "river.g01").write_text(
        junction + reach("Lower", 135, [160, 260]) + reach("Upper", 0, [10, 50, 100])
    )
    keys = {"sections": "river.g01", "sections_unit": "ft", "reach": ["Upper", "Lower"]}
    gauge = np.radians(200) * 200 * FOOT
    outline = outline_of(tmp_path, **keys, **lake(4 * FOOT) | {"crs": "EPSG:2227"}, gauges=gauge)
    angles, half = np.linspace(10, 260, 999), 20 * stretch
    ring = np.append(on_bend(angles, 200 + half), on_bend(angles[::-1], 200 - half))
    assert_alike(outline, polygon(ring), 0.05)
    path = tmp_path / "run_flood.geojson"
    assert abs(places(features(path, "gauge")[0]) - on_bend(210)) < 0.05
    assert json.loads(path.read_text())["metres_per_unit"] == FOOT


@pytest.mark.parametrize(("level", "width"), [(2, 20), (5, 90)])
def test_the_land_behind_a_levee_is_dry_until_it_is_overtopped(tmp_path, level, width):
    levee = "Levee=-1,0,4,0,,\n"
    (tmp_path / "river.g01").write_text(
        "River Reach=Ouse,Upper\n"
        + "".join(
            ras_section(9 - k, 100, RIDGE, ORIGIN + 100 * k + np.array([50j, -50j]), levee)
            for k in range(3)
        )
    )
    outline = outline_of(tmp_path, sections="river.g01", sections_unit="m", **lake(level))
    assert outline.Area() == pytest.approx(200 * width, rel=1e-4)
    assert outline.Contains(point(ORIGIN + 50 + 20j)) == (level > 4)


@pytest.mark.parametrize("seed", range(int(os.environ.get("AMERTA_TRIALS", "4"))))
def test_a_tangled_river_has_a_valid_outline_that_holds_all_its_water(tmp_path, seed):
    """With an odd seed all turns are right angles, so that many lines touch or coincide."""
    random = np.random.default_rng(seed)
    turns = random.integers(-1, 2, 150) * np.pi / 2 if seed % 2 else random.normal(0, 0.9, 150)
    ahead = np.exp(1j * np.cumsum(turns))
    steps = np.where((np.arange(150) % 9 == 4), 0, 40)
    offsets = np.arange(-60, 61, 20)
    levels = random.integers(0, 5, (150, 7)) + 3 * (random.random((150, 1)) < 0.1)
    centres = ORIGIN + np.cumsum(steps * ahead)
    river = list(zip(np.cumsum(steps), [offsets] * 150, levels, centres, ahead, strict=True))
    keys = lake(2) | {"nx": 600, "t_final": 0.01}
    keys["loss"] = [f"{x} 1" for x in range(130, 5000, 310)]
    outline, sections = (
        outline_of(tmp_path, sections=georef(tmp_path, river), **keys),
        survey(*river),
    )
    rows = read_csv(tmp_path / "run_sections.csv")
    is_wet = sections["z"] < np.repeat([float(row["eta_max"] or "nan") for row in rows], 7) - 0.1
    wet = (sections["easting"] + 1j * sections["northing"])[is_wet]
    assert len(wet) > 200 and max(outline.Distance(point(place)) for place in wet) < 0.01


def test_the_example_s_map_has_its_place_its_tables_and_the_same_bytes_on_three_ranks(tmp_path):
    name = 'The "Mill" \\ </script> Å'
    (tmp_path / "gauges.csv").write_text('name,x\n"The ""Mill"" \\ </script> Å",2100\n')
    settings = ["nx=50", "t_final=4 h", f"gauges={tmp_path / 'gauges.csv'}", "scenario_name=run"]
    words = [ROOT / "configs/embankment.cfg", "--no-plots", *(f"--set={s}" for s in settings)]
    for ranks in (1, 3):
        amerta(*words, "-o", tmp_path / str(ranks), ranks=ranks)
    path = tmp_path / "1/run_flood.geojson"
    assert path.read_bytes() == (tmp_path / "3/run_flood.geojson").read_bytes()
    source = ogr.Open(str(path))
    assert source.GetLayer().GetSpatialRef().GetAuthorityCode(None) == "27700"
    for kind, table, texts in (("section", "sections", 3), ("gauge", "peaks", 1)):
        rows = read_csv(tmp_path / f"1/run_{table}.csv")
        for row, feature in zip(rows, features(path, kind), strict=True):
            numbers = {key: float(text) if text else None for key, text in [*row.items()][texts:]}
            assert feature["properties"] == {"kind": kind} | row | numbers
    (gauge,), (river,), (dam,) = (features(path, kind) for kind in ("gauge", "river", "dam"))
    assert gauge["properties"]["name"] == name and places(gauge) == places(river)[6]
    assert sum(abs(np.diff(places(river)))) == pytest.approx(10_000, abs=1)
    assert abs(np.diff(places(dam))) == pytest.approx(185.3 - (57 + 52.8) * 4 / 17.2, abs=0.2)


def test_an_ensemble_has_an_outline_for_each_percentile_and_spares_a_run_s_map(tmp_path):
    keys = lake(2) | {"sections": straight([0, 0, 0]), "gauges": 50, "members": 128, "nx": 6}
    keys |= {"x_dam": 200, "vary": "eta_left set uniform 1 3"}
    Ensemble(tmp_path, ranks=3, **keys)
    usual, second = tmp_path / "run_flood.geojson", tmp_path / "run_ensemble_flood.geojson"
    depths = np.array([2.9, 2, 1.1])
    assert [f["properties"]["percentile"] for f in features(usual, "outline")] == [95, 50, 5]
    assert [outline.Area() for outline in outlines(usual)] == pytest.approx(2000 * depths, abs=40)
    assert features(usual, "gauge")[0]["properties"]["h_max_p95"] == pytest.approx(2.9, abs=0.02)
    first = usual.read_bytes()
    assert outline_of(tmp_path, **keys).Area() == pytest.approx(4000, rel=1e-4)
    assert second.read_bytes() == first
    (tmp_path / "run_ensemble.nc").unlink()
    second.unlink()
    Ensemble(tmp_path)
    assert second.read_bytes() == first and len(outlines(usual)) == 1
    unplaced = {name: keys["sections"][name] for name in "xyz"}
    Ensemble(tmp_path, **keys | {"sections": unplaced, "members": 2})
    assert usual.exists() and not second.exists()


def test_a_stale_map_is_removed_but_not_a_user_s_own(tmp_path):
    sections, path = straight([0, 0]), tmp_path / "run_flood.geojson"
    unplaced = {name: sections[name] for name in "xyz"}
    outline_of(tmp_path, sections=sections, **lake(2))
    done = amerta(write_case(tmp_path, sections=unplaced, **lake(2)), "-o", tmp_path, "--no-plots")
    assert "crs: has no effect" in done.stderr and not path.exists()
    path.write_text('{"type":"FeatureCollection","features":[]}')
    solve(tmp_path, sections=unplaced, **lake(2))
    assert path.exists()


@pytest.mark.parametrize("crs", ["27700", "EPSG:", 'EPSG:1"', "OSGB:36"])
def test_a_crs_that_is_no_code_is_refused(tmp_path, crs):
    case = write_case(tmp_path, sections=straight([0, 0]), **lake(2) | {"crs": crs})
    assert "such as EPSG:27700" in amerta("check", case, status=2).stderr
