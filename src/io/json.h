/* Building JSON in a Text. Values are separated as they are added. Each takes its `name` within an
 * object, and NULL within an array. */
#ifndef AMERTA_IO_JSON_H
#define AMERTA_IO_JSON_H

#include "base/text.h"

/* `bracket` is '{' or '['. An object within an array starts a new line. */
void json_open(Text *json, const char *name, char bracket);
void json_close(Text *json, const char *brackets);

void json_text(Text *json, const char *name, const char *text); /* of UTF-8 */

/* With every digit that matters; null unless it is finite. It always has a point or an exponent,
 * so that a GIS gives a column the same type in every file. */
void json_number(Text *json, const char *name, double value);

#endif
