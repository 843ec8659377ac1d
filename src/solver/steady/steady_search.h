/* What the parts of the search for a steady flow share. Everything that takes a Status is
 * collective. A sweep along the channel passes from rank to rank in order, and sums are exact, so
 * nothing depends on the partition. */
#ifndef AMERTA_SOLVER_STEADY_STEADY_SEARCH_H
#define AMERTA_SOLVER_STEADY_STEADY_SEARCH_H

#include <math.h>

#include "solver/forcing/forcing.h"
#include "solver/grid/patch.h"
#include "solver/steady/steady_report.h"

/* A discharge below this, in m3/s or m2/s, counts as no flow. */
static const double TRICKLE = 1e-7;

enum { BAND = 2 * HALO + 1, UNKNOWNS = 2 };
typedef double BandBlock[UNKNOWNS][UNKNOWNS];

/* The equations of one cell. block[k] multiplies the unknowns of the cell k - HALO to its right. */
typedef struct {
    BandBlock block[BAND];
} BandRow;

typedef struct {
    const Case *c;
    const Team *team;
    const Scheme *scheme;
    Forcings *forcings;
    Patch *home;
    SteadyReport *report;
    SteadyWatch watch;

    const LocalGrid *grid; /* of the home */
    Field water;           /* likewise */
    Forcing forcing;       /* frozen at t = 0 */
    int64_t pool;          /* the cell behind a dam, which keeps its given level; or -1 */
    double supply;         /* the sum of the lateral inflows */
    double gross_supply;   /* and of their sizes */
    bool is_sealed;        /* the ends are shut and the inflows balance, so the volume is given */
    double dt;
    double speed; /* the greatest of this rank's cells after the last search_step */
    bool is_stopping;
    double *given;           /* by cell: the initial depth */
    double *gathered_inflow; /* by face: the discharge of all sources left of it */
    Field kept;              /* a copy of the water, to compare with or to go back to */
    Field lowest, highest;   /* in a trial */
    Field trend;             /* a change of the water, to be measured */
    BandRow *rows;           /* with HALO more before them */
    double *memory;
} Search;

/* Completes a Search whose first seven members are set. Call search_close even if this fails. Not
 * collective. */
bool search_open(Search *search, Status *status);
void search_close(Search *search);

static inline double *unknowns(Field field, int which)
{
    return which == 0 ? field.area : field.discharge;
}

static inline bool search_is_periodic(const Search *search)
{
    return search->c->end[LEFT].kind == BOUNDARY_PERIODIC;
}

/* Whether this rank has the cell with that global index. */
static inline bool search_holds(const Search *search, int64_t cell)
{
    return cell >= search->grid->first && cell < search->grid->first + search->grid->cells;
}

/* Copies the rank's cells and their halo. */
void search_copy(const Search *search, Field to, Field from);

/* A sweep runs through the ranks as a pipeline: each receives values from its neighbour on one
 * side, and sends values on to the other. Neither function does anything where there is no such
 * neighbour. */
bool pipeline_receive(const Search *search, Side from, double *values, int count, Status *status);
bool pipeline_send(const Search *search, Side to, const double *values, int count, Status *status);
bool pipeline_receive_halo(const Search *search, Side from, Field field, Status *status);
bool pipeline_send_halo(const Search *search, Side to, Field field, Status *status);

/* Asks the watch. A rank may then cut its own work short, until search_set_step ends the search on
 * all. Not collective. */
bool search_should_stop(Search *search);

/* Fills the halo of the water. */
bool search_exchange(Search *search, Status *status);

/* Sets `dt` to the time step that the run would take from this water. `has_stepped` says that the
 * water is the outcome of search_step, so that its greatest speed is already known. */
bool search_set_step(Search *search, bool has_stepped, Status *status);

/* One step of the kernel from the water and its halo as they are, into the home's `next`. The
 * pool's cell stays as it is. Not collective. */
Field search_step(Search *search);

/* Takes the water on by one time step. See search_set_step. */
bool search_advance(Search *search, bool has_stepped, Status *status);

/* What a change of the water amounts to. */
typedef struct {
    double total, greatest; /* m: of the cells */
    bool is_slow;           /* it is as good as none in every cell, for the time that it took */
    bool is_balanced;       /* the water that it stores is a negligible part of the flow */
} Change;

bool search_measure(const Search *search, Field field, double seconds, Change *change,
                    Status *status);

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
