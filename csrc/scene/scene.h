/* A scene: points, shapes that they define, groups, and one-way constraints.
 *
 * Only points have coordinates. A constraint on a point makes that point a follower of the source's
 * points. A constraint on a line or plane makes followers of some of its points (see kk_roles).
 * The followers form a graph with no cycle, and are solved in its order. */
#ifndef KIKU_SCENE_SCENE_H
#define KIKU_SCENE_SCENE_H

#include "base/labels.h"
#include "scene/locus.h"

typedef enum {
    KK_NODE_POINT,
    KK_NODE_SEGMENT,
    KK_NODE_RAY,
    KK_NODE_LINE,
    KK_NODE_PLANE,
    KK_NODE_POLYGON,
    KK_NODE_GROUP,
    KK_NODE_CONSTRAINT
} kk_node_kind;

typedef enum {
    KK_RELATION_ON,
    KK_RELATION_PARALLEL,
    KK_RELATION_PERPENDICULAR,
    KK_RELATION_DISTANCE,
    KK_RELATION_ANGLE
} kk_relation;

/* In the order of the enums, ending with NULL. */
extern const char *const kk_node_names[], *const kk_relation_names[];

/* What kept a follower from its place: bits. */
enum { KK_SOURCE_DEGENERATE = 1, KK_LOCI_APART = 2 };

typedef struct {
    int first, count;
} kk_scene_span;

/* A constrained line or plane places its points in `order`. The first `held` stay where they are
 * put, and each later one follows the sources and the points before it. */
typedef struct {
    uint8_t order[3], held;
    kk_scene_span links; /* empty while the shape has no constraint */
} kk_roles;

typedef struct {
    int target, source, number;
    kk_relation relation;
    double value; /* a distance, or an angle */
} kk_scene_constraint;

/* The lists that hang from a node. */
typedef enum {
    KK_LIST_USERS,     /* the shapes and constraints that cannot exist without it */
    KK_LIST_DRIVERS,   /* the constraints on it, and the shapes in which it follows */
    KK_LIST_FOLLOWERS, /* the points that are solved from it */
    KK_LIST_COUNT
} kk_scene_list;

typedef struct {
    int value, next, previous;
    int owner;
    int cause; /* the constraint or shape that made the link */
    kk_scene_list list;
} kk_scene_link;

typedef struct {
    uint8_t kind; /* a kk_node_kind */
    bool alive;
    uint8_t trouble;     /* of a point */
    bool stale, dragged; /* of a point, during a walk */
    int label;           /* -1 for a constraint that has none */
    int heads[KK_LIST_COUNT];
    kk_scene_span links; /* those that were made with the node */
    union {
        struct {
            kk_vec3 at;
            uint32_t visit; /* the walk that last reached it */
            int waiting;    /* in that walk: its unsolved inputs, or the link that led here */
            int moved_at;   /* its first record in the step under way, if it has one */
        };
        struct {
            int points[3];
            kk_roles roles;
        };
        kk_scene_span members; /* of a polygon or group */
        kk_scene_constraint constraint;
    };
} kk_scene_item;

typedef union {
    struct {
        kk_vec3 eye, target, up;
    };
    kk_vec3 vectors[3];
} kk_camera_pose;

typedef struct {
    kk_camera_pose pose;
    bool perspective;
} kk_camera;

enum { KK_RECORD_PLACE, KK_RECORD_LIFE, KK_RECORD_LINKS, KK_RECORD_ROLES, KK_RECORD_CAMERA };

/* One part of a change. It holds the other state, so applying it both undoes and redoes it. */
typedef struct {
    uint8_t kind, flags;
    int subject;
    union {
        kk_vec3 at;
        kk_scene_span links;
        kk_roles roles;
    };
} kk_scene_record;

typedef struct {
    KK_LIST(kk_scene_record) records;
    kk_int_list starts; /* of each change's records, and the end of the last */
    int oldest, done;   /* the changes from `oldest` to `done` can be undone; later ones redone */
    int depth;          /* the most that are kept */
    int open_at;        /* where the records of the change under way start, or -1 */
    int step_at;        /* and those of its present step, since a long drag takes several */
} kk_scene_history;

/* Nodes and links are never moved or reused, so that history can refer to them. */
typedef struct {
    kk_pool *pool;
    KK_LIST(kk_scene_item) nodes;
    KK_LIST(kk_scene_link) links;
    kk_int_list members;
    kk_labels labels;
    kk_int_list bearers;  /* the live node with each label, or -1 */
    kk_int_list numbered; /* the node of each constraint, by number from 0 */
    int counts[KK_NODE_CONSTRAINT + 1];
    kk_camera camera;
    kk_scene_history history;

    uint32_t visit; /* the number of the latest walk */
    kk_int_list queue;
} kk_scene;

/* Runs `link` over the links of one of a node's lists. */
#define KK_EACH_LINK(scene, node, list, link)                                                      \
    for (int link = (scene)->nodes.at[node].heads[list]; link >= 0;                                \
         link = (scene)->links.at[link].next)

static inline bool kk_node_is_straight(const kk_scene_item *node) {
    return node->kind >= KK_NODE_SEGMENT && node->kind <= KK_NODE_LINE;
}

/* The node that a link names. */
static inline kk_scene_item *kk_scene_linked(const kk_scene *scene, int link) {
    return &scene->nodes.at[scene->links.at[link].value];
}

kk_scene *kk_scene_new(kk_pool *pool);
/* The live node with the label, or -1. */
int kk_scene_find(const kk_scene *scene, kk_label label);
kk_label kk_scene_label(const kk_scene *scene, int node);
/* A shape's points, or a group's members, removed ones too. A point's list is `node` itself. The
 * list is a view, good until the scene next grows. */
kk_int_list kk_scene_parts(const kk_scene *scene, int *node);

/* The points of a constrained target that follow, in their order. Returns how many. */
int kk_scene_followers_in(const kk_scene *scene, int target, int followers[3]);

/* Each returns what is wrong, in words, or NULL. */
const char *kk_position_problem(kk_vec3 at);
const char *kk_camera_problem(const kk_camera *camera);
const char *kk_scene_shape_problem(kk_scene *scene, kk_node_kind kind, kk_int_list parts);
const char *kk_scene_constraint_problem(const kk_scene *scene, kk_scene_constraint constraint);

/* These add what has passed those checks, under a label that is not in use, and solve nothing. */
int kk_scene_add_point(kk_scene *scene, kk_label label, kk_vec3 at);
int kk_scene_add_shape(kk_scene *scene, kk_label label, kk_node_kind kind, kk_int_list parts);
int kk_scene_add_constraint(kk_scene *scene, const kk_label *label, kk_scene_constraint constraint);
/* Gives a shape the order and the held count of `roles`, and wires its followers to match. */
void kk_scene_cast(kk_scene *scene, int shape, kk_roles roles);
/* Takes away a shape's followers. */
void kk_scene_uncast(kk_scene *scene, int shape);

/* Starts a walk, which marks a point by setting its `visit` to the result. */
uint32_t kk_scene_start_walk(kk_scene *scene);

#endif
