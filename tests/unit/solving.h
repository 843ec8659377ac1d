/* For tests that drive the solver through the public interface, on one rank. */
#ifndef AMERTA_TESTS_SOLVING_H
#define AMERTA_TESTS_SOLVING_H

#include <stdio.h>
#include <stdlib.h>

#include "amerta/amerta.h"
#include "testing.h"

#define assert_ok(call)                                                                            \
    do {                                                                                           \
        if ((call) != AMERTA_OK) {                                                                 \
            fail_msg("%s", amerta_last_error());                                                   \
        }                                                                                          \
    } while (0)

static inline int start_mpi(void **unused_state __attribute__((unused)))
{
    setenv("OMPI_MCA_pml", "ob1", 0);
    int support;
    return MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
}

static inline int end_mpi(void **unused_state __attribute__((unused)))
{
    return MPI_Finalize();
}

static inline void set_number(amerta_case *c, const char *key, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.17e", value);
    assert_ok(amerta_case_set(c, key, text));
}

static inline double measured(const amerta_solver *solver, const char *name)
{
    double value = NAN;
    assert_ok(amerta_solver_measure(solver, name, &value));
    return value;
}

#endif
