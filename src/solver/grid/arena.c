#include "solver/grid/arena.h"

/* Arrays a multiple of 4 KiB apart would fight for the same sets of the cache, and their loads
 * would seem to depend on each other's stores. So each starts five lines further into a page. */
double *arena_open(Arena *arena, Cell cells, size_t arrays, Status *status)
{
    enum { PAGE = 512, LINE = 8, STAGGER = 5 * LINE }; /* in doubles */
    arena->stride = ((size_t)(cells + PADDING + PADDING) + PAGE - 1) / PAGE * PAGE + STAGGER;
    double *memory = allocate(arrays * arena->stride + LINE, sizeof *memory, status);
    arena->next = memory ? memory + (LINE - (uintptr_t)memory / sizeof *memory % LINE) : NULL;
    return memory;
}

double *arena_take(Arena *arena, bool wanted)
{
    if (!wanted) {
        return NULL;
    }
    arena->next += arena->stride;
    return arena->next - arena->stride + PADDING;
}
