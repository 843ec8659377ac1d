/* The rules of a surveyed river. */
#include "case/validation.h"

void resolve_survey(Resolver *r)
{
    resolver_refuse(r, KEY_SECTIONS, "this version cannot read a survey; give a channel table");
}

void set_aside_survey_keys(Resolver *r)
{
    for (KeyId key = KEY_REACH; key <= KEY_CONVEYANCE; key++) {
        resolver_set_aside(r, key, "there are no sections");
    }
    resolver_set_aside(r, KEY_OVERBANK_ROUGHNESS, "there are no sections");
}
