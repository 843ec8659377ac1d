/* For tests of src/case: files held in memory, and ways to say what a case file should give. */
#ifndef AMERTA_TESTS_CASE_TESTING_H
#define AMERTA_TESTS_CASE_TESTING_H

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "case/read_settings.h"
#include "testing.h"

/* The case file is "in/a.cfg", and its tables "in/t.csv" and "in/u.csv". */
typedef struct {
    const char *file, *table, *second_table;
    size_t file_bytes;     /* for a file with zero bytes in it */
    const char *set[3][2]; /* keys and values for draft_set */
} Input;

static inline int read_input(void *context, const char *path, size_t limit, char **bytes,
                             size_t *count)
{
    const Input *input = context;
    if (strstr(path, "/zoneinfo/")) {
        return local_files().read(NULL, path, limit, bytes, count);
    }
    const bool is_case = strcmp(path, "in/a.cfg") == 0;
    path += strncmp(path, "in/in/", strlen("in/in/")) == 0 ? strlen("in/") : 0; /* as described */
    const char *content = is_case                         ? input->file
                          : strcmp(path, "in/t.csv") == 0 ? input->table
                          : strcmp(path, "in/u.csv") == 0 ? input->second_table
                                                          : NULL;
    if (!content) {
        return ENOENT;
    }
    *count = is_case && input->file_bytes > 0 ? input->file_bytes : strlen(content);
    if (*count > limit) {
        return EFBIG;
    }
    *bytes = malloc(*count + 1);
    if (!*bytes) {
        return ENOMEM;
    }
    memcpy(*bytes, content, *count);
    return 0;
}

static inline Case *resolve_input(Input input, Status *status)
{
    Draft *draft = draft_new((FileSource){read_input, &input});
    assert_non_null(draft);
    draft_load(draft, "in/a.cfg");
    for (size_t i = 0; i < COUNT_OF(input.set) && input.set[i][0]; i++) {
        draft_set(draft, input.set[i][0], input.set[i][1], "--set");
    }
    Case *c = draft_resolve(draft, status);
    draft_free(draft);
    return c;
}

static inline void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part)) {
        fail_msg("\"%s\" is not in:\n%s", part, text);
    }
}

static inline size_t count_lines(const char *text)
{
    size_t count = 0;
    for (const char *c = text; *c; c++) {
        count += *c == '\n' || !c[1];
    }
    return count;
}

/* The arguments of these macros fill an Input. */
#define ACCEPTED(...) accepted((Input){.file = __VA_ARGS__})
#define REFUSED(message, ...) refused(message, (Input){.file = __VA_ARGS__})
#define WARNED(message, ...) warned(message, (Input){.file = __VA_ARGS__})
#define IDENTITY(...) identity_of((Input){.file = __VA_ARGS__})

static inline Case *accepted(Input input)
{
    Status status = {0};
    Case *c = resolve_input(input, &status);
    if (!c) {
        fail_msg("refused:\n%s", status.message);
        abort(); /* fail_msg does not return, but is not declared so */
    }
    return c;
}

#define SOUND(...) sound((Input){.file = __VA_ARGS__})
#define WARNED_ONCE(message, ...) warned_once(message, (Input){.file = __VA_ARGS__})

/* As `accepted`, for a case whose description must read back as the same case. */
static inline Case *sound(Input input)
{
    Case *c = accepted(input);
    Text texts[3] = {{0}};
    case_describe(c, &texts[0]);
    Case *again = accepted((Input){texts[0].data, input.table, .second_table = input.second_table});
    case_identity(c, &texts[1]);
    case_identity(again, &texts[2]);
    assert_string_equal(text_string(&texts[1]), text_string(&texts[2]));
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        text_free(&texts[i]);
    }
    case_free(again);
    return c;
}

/* There is exactly one warning, and it holds `message`; or none, if that is empty. */
static inline void warned_once(const char *message, Input input)
{
    Case *c = sound(input);
    if (*message) {
        assert_contains(c->warnings, message);
        assert_int_equal(count_lines(c->warnings), 1);
    } else {
        assert_string_equal(c->warnings, "");
    }
    case_free(c);
}

/* There is exactly one error, and it holds `message`. */
static inline void refused(const char *message, Input input)
{
    Status status = {0};
    case_free(resolve_input(input, &status));
    assert_contains(status.message, message);
    assert_int_equal(status.code, STATUS_BAD_INPUT);
    if (count_lines(status.message) != 1) {
        fail_msg("more than one error:\n%s", status.message);
    }
}

static inline void warned(const char *message, Input input)
{
    Case *c = accepted(input);
    assert_contains(c->warnings, message);
    case_free(c);
}

typedef struct {
    char text[1024];
} Identity;

static inline Identity identity_of(Input input)
{
    Case *c = accepted(input);
    Text text = {0};
    case_identity(c, &text);
    Identity identity = {{0}};
    assert_true(text.length < sizeof identity.text);
    memcpy(identity.text, text_string(&text), text.length);
    text_free(&text);
    case_free(c);
    return identity;
}

static inline void assert_same(Identity a, Identity b)
{
    assert_string_equal(a.text, b.text);
}

#endif
