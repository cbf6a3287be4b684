// Opens STEP files with OpenCASCADE. Prints for each: path, solids, faces, valid or invalid,
// volume, and the largest tolerance that the reader needed. Lengths are in millimetres.
// After --quick, the volume is left at 0.
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Shape.hxx>

#include <cstdio>
#include <cstring>

static int count(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind) {
    int found = 0;
    for (TopExp_Explorer part(shape, kind); part.More(); part.Next()) found++;
    return found;
}

int main(int argc, char **argv) {
    bool is_quick = argc > 1 && std::strcmp(argv[1], "--quick") == 0;
    for (int i = 1 + is_quick; i < argc; i++) {
        STEPControl_Reader reader;
        if (reader.ReadFile(argv[i]) != IFSelect_RetDone || reader.TransferRoots() != 1) {
            std::printf("%s 0 0 unreadable 0 0\n", argv[i]);
            continue;
        }
        TopoDS_Shape shape = reader.OneShape();
        GProp_GProps properties;
        // The plain integrator ignores the knots of an extruded spline.
        if (!is_quick) BRepGProp::VolumePropertiesGK(shape, properties, 1e-7, false, true);
        std::printf("%s %d %d %s %.12g %.3g\n", argv[i], count(shape, TopAbs_SOLID),
                    count(shape, TopAbs_FACE),
                    BRepCheck_Analyzer(shape).IsValid() ? "valid" : "invalid", properties.Mass(),
                    BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX));
        std::fflush(stdout);
    }
}
