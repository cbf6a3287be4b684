/* An assembly in the course of being reduced. Each step replaces some links by at most one. */
#ifndef KIKU_ASSEMBLY_NETWORK_H
#define KIKU_ASSEMBLY_NETWORK_H

#include "assembly/assembly.h"
#include "base/map.h"

typedef enum {
    KK_RULE_SERIES,   /* a body with two joints goes */
    KK_RULE_PARALLEL, /* two joints between the same bodies become one */
    KK_RULE_DROP,     /* a part that hangs from one body, or from none, goes */
    KK_RULE_MERGE,    /* a body that cannot move against its neighbour becomes part of it */
    KK_RULE_NETWORK,  /* a part that hangs between two bodies becomes one joint */
    KK_RULE_IMPLIED   /* a joint goes that forbids nothing that the rest allow */
} kk_reduction_rule;

/* The first links are the assembly's mates; the others are the results of steps. */
typedef struct {
    kk_mate mate;
    int next[2]; /* link at each end's body, or -1 */
    int made_by; /* a step, or -1 */
    int size;    /* the number of mates in it */
    bool live;
} kk_network_link;

typedef struct {
    kk_reduction_rule rule;
    int ends[2];                /* the bodies that remain, or -1 */
    int first_link, link_count; /* the links used up, in the network's `items` */
    int first_body, body_count; /* the bodies removed, likewise */
    int result;                 /* a link, or -1 */
} kk_reduction_step;

typedef struct {
    int first_link; /* of a list that also holds spent links */
    int degree;
    bool kept, gone;
} kk_network_body;

typedef struct {
    kk_pool *pool;
    double tolerance;
    int body_count;
    kk_network_body *bodies;
    KK_LIST(kk_network_link) links;
    KK_LIST(kk_reduction_step) steps;
    kk_int_list items;
    kk_int_list pending; /* bodies to look at again */
    kk_map by_ends;      /* the one live link between two bodies */
} kk_network;

/* Joints between the same two bodies are reduced at once, here and after every step. */
kk_network kk_network_new(kk_pool *pool, const kk_assembly *assembly);
/* Takes out every body that is not kept and has fewer than three links, while there is one. */
void kk_network_thin(kk_network *network);
/* Reduces as far as the kept bodies allow. */
void kk_network_minimise(kk_network *network);

/* Records a step that removes the links and bodies, and joins the ends by `joint`, if any. */
void kk_network_replace(kk_network *network, kk_reduction_rule rule, const int ends[2],
                        kk_int_list links, kk_int_list bodies, const kk_joint *joint);
/* Removes the link and its end `body`, whose other links pass to the other end. Unless the two
 * are `welded`, they are together only to first order. */
void kk_network_merge(kk_network *network, int link, int body, bool welded);

kk_int_list kk_network_live_links(kk_pool *pool, const kk_network *network);
/* Adds a mate to a part of its assembly. `bodies` lists the old number of each body of the part,
 * and `numbers` is its inverse. */
void kk_assembly_adopt(kk_pool *pool, kk_assembly *part, kk_mate mate, kk_map *numbers,
                       kk_int_list *bodies);
/* The given links as an assembly of their own. `bodies` gives the network's number of each of its
 * bodies: it may start with some, and the rest are appended. */
kk_assembly kk_network_part(kk_pool *pool, const kk_network *network, kk_int_list links,
                            kk_int_list *bodies);

#endif
