/* The errors and warnings of an input, gathered so that the user can mend them all in one go. */
#ifndef AMERTA_INPUT_FAULTS_H
#define AMERTA_INPUT_FAULTS_H

#include "base/text.h"
#include "input/utf8.h"

/* What a message starts with: "source:line: key: ". A line of 0 or a NULL key is left out. */
typedef struct {
    const char *source;
    size_t line;
    const char *key;
} Place;

/* The first few messages, a line each, and the count of all. */
typedef struct {
    Text lines;
    size_t listed, count;
} Messages;

/* Starts as {0}. */
typedef struct {
    Messages errors, warnings;
    Messages notes; /* of how the input was understood, such as a unit that was converted */
    bool out_of_memory;
} Faults;

/* Numbers go in through number_word. Whatever the arguments hold, the message is one line of
 * valid UTF-8. */
void faults_error(Faults *faults, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void faults_warn(Faults *faults, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void faults_note(Faults *faults, Place place, const char *format, ...) PRINTF_LIKE(3, 4);

/* Returns `memory`, and notes if it is NULL. */
void *faults_need(Faults *faults, void *memory);

/* Hands over a text's string, for free(); or NULL, noted, if memory ran out. */
char *faults_keep(Faults *faults, Text *text);

Faults faults_copy(const Faults *faults);
void faults_free(Faults *faults);

/* Whether there is no error. If there is, `status` gets the list. */
bool faults_pass(const Faults *faults, Status *status);

/* Adds the list, without a final newline. */
void faults_list(const Messages *messages, Text *text);

#endif
