/* Time zones that are named after a place, as America/Chicago is, from the system's database. */
#ifndef AMERTA_INPUT_REGION_H
#define AMERTA_INPUT_REGION_H

#include "input/text_file.h"

/* The rules of one zone. The spans point into the bytes of its file. */
typedef struct {
    size_t changes;
    Span times, kinds, offsets; /* of each change, of each change, and of each kind */
    Span rule;                  /* for the years after the last change, as TZ would hold it */
} Region;

/* Whether `text` has the shape of such a name. It then holds nothing that could leave a folder. */
bool region_is_name(Span text);

/* Reads a TZif file of version 2 or later (RFC 8536). */
bool region_scan(Span bytes, Region *region);

/* Looks `name` up under $TZDIR or /usr/share/zoneinfo. Returns the bytes that `region` points
 * into, for free(); or NULL if there is no such zone. */
char *region_load(FileSource files, Span name, Region *region);

/* The seconds by which a clock there is ahead of UTC when it shows `clock`: the first time that it
 * does so, and the last. Both are NAN for a time that is skipped when summer time starts. */
void region_zones(const Region *region, double clock, double zones[2]);

#endif
