/* What a rank may use of the machine that it shares with other ranks. */
#ifndef AMERTA_PARALLEL_NODE_H
#define AMERTA_PARALLEL_NODE_H

#include "parallel/team.h"

typedef struct {
    int cores;            /* this rank's fair share of those that it may run on; at least 1 */
    double memory;        /* bytes that the job may use on this node; INFINITY if unknown */
    double memory_needed; /* by all its ranks there */
    bool pinned_together; /* OpenMP has put it on other ranks' cores, although it has more */
} Node;

/* Collective. `bytes` is the memory that this rank needs. */
bool node_survey(const Team *team, double bytes, Node *node, Status *status);

#endif
