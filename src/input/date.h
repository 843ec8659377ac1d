/* Dates of the proleptic Gregorian calendar, as people and loggers write them. */
#ifndef AMERTA_INPUT_DATE_H
#define AMERTA_INPUT_DATE_H

#include "input/span.h"

enum { SECONDS_PER_HOUR = 3600, SECONDS_PER_DAY = 86400 };

typedef struct {
    double clock; /* seconds from 1970-01-01 00:00 to what the local clock shows */
    double zone;  /* seconds by which that clock is ahead of UTC; NAN if no zone is stated */
} Date;

/* The first two are the choices of the key date_order. */
typedef enum { DAY_FIRST, MONTH_FIRST, DATE_ORDERS, ORDER_UNKNOWN = DATE_ORDERS } DateOrder;

/* A date that may have two readings, as 01/06/2021 has. */
typedef struct {
    double clock[DATE_ORDERS]; /* NAN where that reading is no date; equal if there is only one */
    double zone;
    bool has_time; /* of day */
} WrittenDate;

/* Reads the whole of `text`: 2021-06-01, 2021/6/1, 01.06.2021, 6/1/21, 01Jun2021, 1 June 2021 or
 * Jun 1, 2021; then perhaps a time of day, and a zone. 20210601 and 202106011230, which are also
 * numbers, are dates only if `may_be_compact`. False if no reading is a date. */
bool date_scan(Span text, bool may_be_compact, WrittenDate *date);

/* Adds to a date without a time of day all of `text`: 14:30, 14:30:05.5, 2:30 PM, 1430 or 24:00,
 * and perhaps a zone. */
bool date_add_time(Span text, WrittenDate *date);

/* Reads a length of time as H:MM, H:MM:SS or "2 days 06:00:00", with any number of hours. */
bool date_scan_elapsed(Span text, double *seconds);

/* Reads Z, UTC, +01:00, -0500, UTC+1 or an abbreviation such as EDT, as seconds ahead of UTC. */
bool date_scan_zone(Span text, double *zone);

/* The clock at the start of a day; NAN if there is no such day in the years 1 to 9999. */
double date_of_day(double year, double month, double day);

/* From 0 for Sunday to 6 for Saturday. */
double date_weekday(double clock);

/* ISO 8601 for `elapsed` seconds after `start`, to the microsecond and on its clock:
 * "2021-06-01T00:15:00", with "Z" or "-04:00" if it has a zone. */
Word date_word(Date start, double elapsed);

/* As CF wants it after "seconds since ": "2021-06-01 00:15:00", with " -04:00" for a zone. */
Word date_cf_word(Date date);

#endif
