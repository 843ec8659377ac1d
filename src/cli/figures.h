/* Leaves figures behind by starting amerta-plot. For rank 0 alone. */
#ifndef AMERTA_CLI_FIGURES_H
#define AMERTA_CLI_FIGURES_H

#include <stdbool.h>

typedef struct {
    bool diagnostics, animation;
    bool then_remove; /* the file was kept only for drawing */
} FigureChoice;

/* Notes a file to be drawn later. */
void figures_queue(const char *path, FigureChoice choice);

/* After MPI_Finalize, when it is safe to start a process. If amerta-plot cannot draw, this says how
 * to draw later; that is no failure of the run. */
void figures_draw(bool quiet);

#endif
