#include "export/step.h"

#include "export/shell.h"
#include "export/step_geometry.h"

static const double GRAIN = 1e-7; /* millimetres: OpenCASCADE takes nearer points for one */

typedef struct {
    kk_pool *pool;
    kk_step_file file;
    kk_shells solid;
    int *vertices, *edges; /* their records, or 0 until they are needed */
} writer;

static int vertex_record(writer *w, int vertex) {
    if (w->vertices[vertex]) return w->vertices[vertex];
    int point = kk_step_point(&w->file, w->solid.brep.vertices.at[vertex]);
    return w->vertices[vertex] = kk_step_record(&w->file, "VERTEX_POINT('',%#)", point);
}

static int edge_record(writer *w, int number) {
    if (w->edges[number]) return w->edges[number];
    const kk_edge *edge = &w->solid.brep.edges.at[number];
    int from = vertex_record(w, edge->from);
    int to = vertex_record(w, edge->to);
    int curve = kk_step_curve(&w->file, &w->solid.brep, edge);
    return w->edges[number] =
               kk_step_record(&w->file, "EDGE_CURVE('',%#,%#,%#,.T.)", from, to, curve);
}

static int add_loop(writer *w, const kk_loop *loop) {
    kk_int_list uses = {0};
    for (int i = 0; i < loop->count; i++) {
        int use = kk_step_record(&w->file, "ORIENTED_EDGE('',*,*,%#,%b)",
                                 edge_record(w, loop->at[i].edge), !loop->at[i].reversed);
        KK_PUSH(w->pool, uses, use);
    }
    return kk_step_record(&w->file, "EDGE_LOOP('',%L)", &uses);
}

static int add_face(writer *w, const kk_face *face, bool inside_out) {
    kk_int_list bounds = {0};
    for (int i = 0; i < face->loops.count; i++) {
        int loop = add_loop(w, &face->loops.at[i]);
        int bound = kk_step_record(&w->file, "%s('',%#,%b)",
                                   face->loops.count > 1 ? "FACE_BOUND" : "FACE_OUTER_BOUND", loop,
                                   !inside_out);
        KK_PUSH(w->pool, bounds, bound);
    }
    int surface = kk_step_surface(&w->file, &w->solid.brep, face);
    return kk_step_record(&w->file, "ADVANCED_FACE('',%L,%#,%b)", &bounds, surface,
                          face->reversed == inside_out);
}

/* A void is written as a body of its own, and then used in reverse. */
static int add_shell(writer *w, const kk_shell *shell) {
    kk_int_list faces = {0};
    for (int i = 0; i < shell->faces.count; i++) {
        int face = add_face(w, &w->solid.brep.faces.at[shell->faces.at[i]], shell->host >= 0);
        KK_PUSH(w->pool, faces, face);
    }
    int closed = kk_step_record(&w->file, "CLOSED_SHELL('',%L)", &faces);
    if (shell->host < 0) return closed;
    return kk_step_record(&w->file, "ORIENTED_CLOSED_SHELL('',*,%#,.F.)", closed);
}

static int add_lump(writer *w, int lump, const char *name) {
    int outer = add_shell(w, &w->solid.shells.at[lump]);
    kk_int_list voids = {0};
    for (int i = 0; i < w->solid.shells.count; i++) {
        const kk_shell *shell = &w->solid.shells.at[i];
        if (shell->host == lump) KK_PUSH(w->pool, voids, add_shell(w, shell));
    }
    if (voids.count == 0)
        return kk_step_record(&w->file, "MANIFOLD_SOLID_BREP(%q,%#)", name, outer);
    return kk_step_record(&w->file, "BREP_WITH_VOIDS(%q,%#,%L)", name, outer, &voids);
}

typedef struct {
    double millimetres;
    const char *name;
} unit_name;

/* The last entry, of length 0, stands for all others. */
static const char *name_in(const unit_name *names, double millimetres) {
    while (names->millimetres != 0 && names->millimetres != millimetres) names++;
    return names->name;
}

static int add_length_unit(kk_step_file *file, double millimetres) {
    static const unit_name metric[] = {{1e-6, ".NANO."}, {1e-3, ".MICRO."}, {1, ".MILLI."},
                                       {10, ".CENTI."},  {100, ".DECI."},   {1e3, "$"},
                                       {1e6, ".KILO."},  {0, NULL}};
    static const unit_name other[] = {
        {0.0254, "MIL"}, {25.4, "INCH"}, {304.8, "FOOT"}, {914.4, "YARD"}, {0, "UNIT"}};
    const char *prefix = name_in(metric, millimetres);
    int base = kk_step_record(file, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%s,.METRE.))",
                              prefix ? prefix : ".MILLI.");
    if (prefix) return base;
    int length =
        kk_step_record(file, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),%#)", millimetres, base);
    int exponents = kk_step_record(file, "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
    return kk_step_record(file, "(CONVERSION_BASED_UNIT(%q,%#)LENGTH_UNIT()NAMED_UNIT(%#))",
                          name_in(other, millimetres), length, exponents);
}

static int add_context(kk_step_file *file, const kk_brep *brep, const kk_step_options *options) {
    int length = add_length_unit(file, options->millimetres);
    int angle = kk_step_record(file, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    int spread = kk_step_record(file, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    /* Readers fit their own curves no better than this, so it is no larger than it must be. */
    double tolerance = kk_max(kk_brep_accuracy(brep), 1e-7 * kk_box_diagonal(brep->box));
    int uncertainty = kk_step_record(
        file, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),%#,'distance_accuracy_value','')",
        tolerance, length);
    return kk_step_record(
        file,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)"
        "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%#))\n"
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((%#,%#,%#))REPRESENTATION_CONTEXT('','3D'))",
        uncertainty, length, angle, spread);
}

static void add_product(kk_step_file *file, const char *name, int representation) {
    int field = kk_step_record(
        file, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    kk_step_record(
        file,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,%#)",
        field);
    int context = kk_step_record(file, "PRODUCT_CONTEXT('',%#,'mechanical')", field);
    int product = kk_step_record(file, "PRODUCT(%q,%q,'',(%#))", name, name, context);
    kk_step_record(file, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(%#))", product);
    int version = kk_step_record(file, "PRODUCT_DEFINITION_FORMATION('','',%#)", product);
    int stage =
        kk_step_record(file, "PRODUCT_DEFINITION_CONTEXT('part definition',%#,'design')", field);
    int definition = kk_step_record(file, "PRODUCT_DEFINITION('design','',%#,%#)", version, stage);
    int shape = kk_step_record(file, "PRODUCT_DEFINITION_SHAPE('','',%#)", definition);
    kk_step_record(file, "SHAPE_DEFINITION_REPRESENTATION(%#,%#)", shape, representation);
}

/* It carries no date, so that one solid always gives the same bytes. */
static void add_header(kk_step_file *file, const char *name) {
    kk_step_line(file, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('a solid'),'2;1')");
    kk_step_line(file, "FILE_NAME(%q,'',(''),(''),'kiku','kiku','')", name);
    kk_step_line(file, "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'))");
    kk_step_line(file, "ENDSEC;\nDATA");
}

kk_text kk_brep_step(kk_pool *pool, const kk_brep *brep, const kk_step_options *options) {
    writer w = {.pool = kk_scratch(pool->ctx), .file = {.text = kk_text_new(pool)}};
    w.solid = kk_shells_new(w.pool, brep, GRAIN / options->millimetres);
    add_header(&w.file, options->name);
    w.vertices = KK_NEW(w.pool, int, w.solid.brep.vertices.count);
    w.edges = KK_NEW(w.pool, int, w.solid.brep.edges.count);
    kk_int_list items = {0};
    KK_PUSH(w.pool, items,
            kk_step_placement(&w.file, kk_v3(0, 0, 0), kk_axis_vector(2), kk_axis_vector(0)));
    for (int i = 0; i < w.solid.shells.count; i++) {
        if (w.solid.shells.at[i].host < 0) KK_PUSH(w.pool, items, add_lump(&w, i, options->name));
    }
    int context = add_context(&w.file, brep, options);
    int shape = kk_step_record(&w.file, "ADVANCED_BREP_SHAPE_REPRESENTATION(%q,%L,%#)",
                               options->name, &items, context);
    add_product(&w.file, options->name, shape);
    kk_step_line(&w.file, "ENDSEC;\nEND-ISO-10303-21");
    kk_pool_free(w.pool);
    return w.file.text;
}
