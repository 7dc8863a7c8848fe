#include "harness/util/suggest.h"

#include "common/slip.h"

const char *suggest_nearest(const char *word, const struct strings *candidates)
{
    struct slip slip = {word};
    for (size_t i = 0; i < candidates->count; i++)
        slip_consider(&slip, candidates->item[i]);
    return slip.meant;
}

char *suggest(const char *word, const struct strings *candidates)
{
    const char *nearest = suggest_nearest(word, candidates);
    if (nearest)
        return string_format("did you mean '%s'?", nearest);
    SCOPED(string_free) char *all = strings_join(candidates, ", ");
    return string_format("choose from %s", all);
}
