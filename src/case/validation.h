/* The work of draft_resolve: the state that its stages share, and the stages in their order. */
#ifndef AMERTA_CASE_VALIDATION_H
#define AMERTA_CASE_VALIDATION_H

#include "case/settings.h"
#include "input/table.h"

typedef struct {
    const Draft *draft;
    Case *c;
    Faults faults;
    const Setting *given[KEY_COUNT]; /* NULL for a key that is left at its default */
    /* The key's fault has been reported. Rules that depend on it keep quiet, lest one slip give
     * a page of errors. */
    bool faulty[KEY_COUNT];
} Resolver;

void resolve_plain_values(Resolver *r);
void resolve_channel(Resolver *r);
void resolve_survey(Resolver *r);        /* with `sections`, for the bed, section and friction */
void set_aside_survey_keys(Resolver *r); /* without */
void resolve_friction(Resolver *r);      /* without */
void settle_friction(Resolver *r);       /* turns Strickler's K into Manning's n */
void resolve_initial_state(Resolver *r);
void resolve_ends(Resolver *r);
void resolve_sources(Resolver *r);
void resolve_scheme(Resolver *r);
void resolve_output(Resolver *r);

/* Reports an error at a key that is given, unless it is faulty already; and makes it so. */
void resolver_refuse(Resolver *r, KeyId key, const char *format, ...) PRINTF_LIKE(3, 4);

/* Takes `key` out of effect and, if it is given, warns that it has none, because of `reason`. */
void resolver_set_aside(Resolver *r, KeyId key, const char *reason);

/* As resolver_set_aside, for a value that only counts under some choice of `chooser`. A file that
 * gives the value and no choice at all has probably forgotten it, so that is an error. */
void resolver_unchosen(Resolver *r, KeyId key, KeyId chooser, const char *choices);

/* Columns that several tables have. */
#define X_COLUMN                                                                                   \
    {                                                                                              \
        "x", "chainage station distance dist position", UNIT_METRE, .range = RANGE_ANY             \
    }
Column roughness_column(const Resolver *r); /* for the case's friction law */

bool resolver_knows_domain(const Resolver *r);

/* The difference between two positions that is put down to rounding, m. */
double resolver_slack(const Resolver *r);

/* Reports an `x` outside the domain. One that is out by rounding only is moved onto the end. */
void resolver_check_position(Resolver *r, const Setting *setting, double *x);

/* Each reads `text`, which is the value of `setting` or a part of it. On a fault it returns false,
 * and the key is faulty. */

bool value_number(Resolver *r, const Setting *setting, Span text, double *value);

/* `path` gets the table's path as opened, for free(). */
bool value_table(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                 Table *table, char **path);

/* A number, which gives one row; or a table, whose first two columns give the rows. */
bool value_line(Resolver *r, const Setting *setting, Span text, const TableForm *form,
                Polyline *line, char **path);

/* The value of `roughness` or `overbank_roughness`, which is given. `line` gets a copy. */
bool value_roughness(Resolver *r, KeyId key, Polyline *line);

/* A table of level and discharge, which never falls, for a key that is given. */
bool value_rating(Resolver *r, KeyId key);

/* A number, or a table in time whose values are also known by `aliases`. */
bool value_series(Resolver *r, const Setting *setting, Span text, const char *aliases, Unit unit,
                  Polyline *line, char **path);

/* The path that `text` stands for, seen from the working folder; for free(). */
char *value_path(Resolver *r, const Setting *setting, Span text);

/* Fills `line` with a copy of the rows. */
void value_polyline(Resolver *r, size_t count, const double *at, const double *values,
                    Polyline *line);

#endif
