/* What the parts of the search for a steady flow share. Everything that takes a Status is
 * collective. A sweep along the channel passes from rank to rank in order, and sums are exact, so
 * nothing depends on the partition. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_SEARCH_H
#define AMERTA_SOLVER_STEADY_STEADY_SEARCH_H

#include <math.h>

#include "solver/forcing/forcing.h"
#include "solver/grid/patch.h"

typedef struct {
    const Case *c;
    const Team *team;
    const Scheme *scheme;
    Forcings *forcings;
    Patch *home;

    const LocalGrid *grid; /* of the home */
    Field water;           /* likewise */
    Forcing forcing;       /* frozen at t = 0 */
    int64_t pool;          /* the cell behind a dam, which keeps its given level; or -1 */
    double dt;
    double speed;    /* the greatest of this rank's cells after the last search_step */
    int64_t blocked; /* a face here that the last march could not get its flow through, or -1 */
    double *given;   /* by cell: the initial depth */
    double *gathered_inflow; /* by face: the discharge of all sources left of it */
    Field kept;              /* a copy of the water, to compare with or to go back to */
    double *memory;
} Search;

/* Completes a Search whose first five members are set. Call search_close even if this fails. Not
 * collective. */
bool search_open(Search *search, Status *status);
void search_close(Search *search);

static inline const char *discharge_unit(const Case *c)
{
    return case_has_width(c) ? "m3/s" : "m2/s";
}

/* Whether this rank has the cell with that global index. */
static inline bool search_holds(const Search *search, int64_t cell)
{
    return cell >= search->grid->first && cell < search->grid->first + search->grid->cells;
}

/* Copies the rank's cells, without the halo. */
void search_copy(const Search *search, Field to, Field from);

/* A sweep runs through the ranks as a pipeline: each receives values from its neighbour on one
 * side, and sends values on to the other. Neither function does anything where there is no such
 * neighbour. */
bool pipeline_receive(const Search *search, Side from, double *values, int count, Status *status);
bool pipeline_send(const Search *search, Side to, const double *values, int count, Status *status);

/* Fills the halo of the water. */
bool search_exchange(Search *search, Status *status);

/* Sets `dt` to the time step that the run would take from this water. `has_stepped` says that the
 * water is the outcome of search_step, so that its greatest speed is already known. */
bool search_set_step(Search *search, bool has_stepped, Status *status);

/* One step of the kernel from the water and its halo as they are, into the home's `next`. The
 * pool's cell stays as it is. Not collective. */
Field search_step(Search *search);

/* The greatest of some measure of the cells, and the first cell that has it. */
typedef struct {
    double size;
    int64_t cell;
} Worst;

static inline void worst_note(Worst *worst, double size, int64_t cell)
{
    size = isnan(size) ? INFINITY : size;
    if (size > worst->size || (size == worst->size && cell < worst->cell)) {
        *worst = (Worst){size, cell};
    }
}

bool worst_share(const Search *search, Worst *worst, Status *status);

#endif
