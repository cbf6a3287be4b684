"""ezdxf as an independent peer: peer.py write FOLDER | audit FILE | time FILE"""
import sys
import timeit

import ezdxf
from ezdxf import disassemble, path


def sample(version):
    document = ezdxf.new(version)
    space = document.modelspace()
    back = {"extrusion": (0, 0, -1)}
    inner = document.blocks.new("inner", base_point=(1, 2))
    inner.add_arc((3, 4), 5, 20, 250, dxfattribs=back)
    inner.add_polyline2d([(0, 0, 0.4), (9, 1, 0), (5, 7, -1.5)], format="xyb", close=True)
    outer = document.blocks.new("outer")
    outer.add_blockref("inner", (20, 5), dxfattribs={"rotation": 33, "xscale": 2, "yscale": 2})
    space.add_blockref("outer", (-7, 3), dxfattribs={"rotation": 100, **back})
    space.add_blockref("inner", (50, 0), dxfattribs={"xscale": -2, "rotation": 10})
    space.add_circle((4, 5, 6), 7, dxfattribs={"extrusion": (1, 2, 3)})
    deep = document.blocks.new("deep", base_point=(1, 2, 3))
    deep.add_line((0, 1, 2), (5, 3, 9))
    deep.add_polyline3d([(0, 0, 4), (3, 1, 0), (2, 6, 7)], close=True)
    deep.add_arc((3, 4, 5), 2, 10, 200, dxfattribs={"extrusion": (2, -1, 1)})
    space.add_blockref("deep", (4, 9, -6), dxfattribs={"extrusion": (1, 3, 1), "rotation": 25}).set_scale(1.5)
    if version != "R12":
        deep.add_ellipse((1, 2, 3), (4, 0, 3), 0.5, 1, 4, dxfattribs={"extrusion": (-3, 2, 4)})
        deep.add_open_spline([(0, 0, 0), (2, 5, 2), (6, -1, 6), (9, 4, 9)])
        space.add_lwpolyline([(0, 0, 1), (8, 3, -0.3), (2, 9, 0.2)], "xyb", close=True, dxfattribs=back)
        space.add_ellipse((1, 2), (6, 3), 0.4, 1, 5, dxfattribs=back)
        controls = [(0, 0, 0), (5, 9, 0), (12, -4, 0), (20, 6, 0), (25, 0, 0), (30, 9, 0)]
        space.add_rational_spline(controls, [1, 3, 0.5, 2, 1, 1])
        space.add_spline().set_closed(controls)
        space.add_mtext("note")
        space.add_hatch().paths.add_polyline_path([(0, 0), (5, 0), (5, 5), (0, 5)])
    return document


def points_on(entity):
    if entity.dxftype() == "SPLINE":
        curve = entity.construction_tool()
        first, last = curve.knots()[curve.degree], curve.knots()[curve.count]
        return [curve.point(first + (last - first) * i / 12) for i in range(13)]
    if entity.dxftype() in ("MTEXT", "HATCH"):
        return []
    return list(path.make_path(entity).flattening(1, segments=2))


def write(folder):
    with open(folder + "/expected.lua", "w") as expected:
        expected.write("return {\n")
        for version, form in [("R12", "asc"), ("R12", "bin"), ("R2000", "asc"), ("R2007", "bin"), ("R2018", "asc")]:
            document, name = sample(version), f"{version}-{form}.dxf"
            document.saveas(f"{folder}/{name}", fmt=form)
            entities = disassemble.recursive_decompose(document.modelspace())
            points = ", ".join(f"{{{p.x}, {p.y}}}" for entity in entities for p in points_on(entity))
            expected.write(f'["{name}"] = {{{points}}},\n')
        expected.write("}\n")


def audit(name):
    document = ezdxf.readfile(name)
    report = document.audit()
    entities = (f"{entity.dxftype()}:{entity.dxf.linetype}" for entity in document.modelspace())
    print(len(report.errors) + len(report.fixes), *entities)


def time(name):
    print(min(timeit.repeat(lambda: ezdxf.readfile(name), number=1, repeat=3)))


{"write": write, "audit": audit, "time": time}[sys.argv[1]](sys.argv[2])
