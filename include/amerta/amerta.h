/* libamerta: the one-dimensional Saint-Venant equations, solved in parallel. SI units throughout.
 *
 * The library never prints, exits, or starts or finalises MPI. It uses threads only if MPI was
 * started with MPI_THREAD_FUNNELED or more. A collective call is made by every rank of the
 * communicator, with the same case, and gives them all the same status. */
#ifndef AMERTA_AMERTA_H
#define AMERTA_AMERTA_H

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef enum {
    AMERTA_OK = 0,
    AMERTA_FAILED = 1,    /* a failure during the run */
    AMERTA_BAD_INPUT = 2, /* refused; nothing was written or changed */
    AMERTA_STOPPED = 75,  /* max_walltime ran out; there is a checkpoint */
    /* MPI or a file library failed, and other ranks may be stuck: free nothing, call MPI_Abort. */
    AMERTA_MUST_ABORT = -1
} amerta_status;

const char *amerta_version(void);

/* Why this thread's latest call failed, a line for each fault; "" if it did not. */
const char *amerta_last_error(void);

/* Cases. These calls are local, and need no MPI. */

typedef struct amerta_case amerta_case;

/* From a case file, from "case1" to "case4", or, with NULL, from the defaults. */
amerta_status amerta_case_create(const char *path, amerta_case **created);

/* Sets a key as a case file would. Keys depend on each other, so a fault in one is reported by
 * amerta_case_check or when the case is used. */
amerta_status amerta_case_set(amerta_case *c, const char *key, const char *value);

amerta_status amerta_case_check(const amerta_case *c);
void amerta_case_free(amerta_case *c);

/* Collective. Runs the case and writes its files, as amerta-mpi does, but for the figures. If
 * `restart` is not 0, goes on from the checkpoint, as --restart does. */
amerta_status amerta_run(const amerta_case *c, MPI_Comm comm, int restart);

/* Step by step, in memory. */

typedef struct amerta_solver amerta_solver;

/* Collective. A solver at t = 0. The case may be changed or freed afterwards. */
amerta_status amerta_solver_create(const amerta_case *c, MPI_Comm comm, amerta_solver **created);

/* Collective, and before MPI_Finalize. */
void amerta_solver_free(amerta_solver *solver);

/* This rank holds `count` cells, which may be none, from the global index `first`. */
void amerta_solver_cells(const amerta_solver *solver, int64_t *first, size_t *count);

/* Collective. Starts again at t = 0 from the depth and velocity in each of this rank's cells. There
 * is then no exact solution to compare with. For dry cells, set scheme = hancock. */
amerta_status amerta_solver_set_state(amerta_solver *solver, const double *h, const double *u);

/* Collective. Takes this many steps, or fewer if t_final comes first. */
amerta_status amerta_solver_step(amerta_solver *solver, int64_t steps);

/* Whether t_final is reached. */
int amerta_solver_done(const amerta_solver *solver);

/* Local. The present values, in this rank's cells, of a result file's variable along x: "x", "h",
 * "u", "q", "h_analytical", "h_max" and so on. */
amerta_status amerta_solver_read(const amerta_solver *solver, const char *name, double *values);

/* Collective. The present value of a result file's time series: "time", "step", "mass_integral",
 * "mass_residual", "l1_h" and so on. */
amerta_status amerta_solver_measure(const amerta_solver *solver, const char *name, double *value);

/* Local, and needs no MPI. The exact solution of the Riemann problem at time t, at `count` places
 * whose distances to the right of the dam are x. Either side may be dry. */
amerta_status amerta_exact(double g, double h_left, double u_left, double h_right, double u_right,
                           double t, size_t count, const double *x, double *h, double *u);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
