#include "bench/gaugefile/header.h"

const char *gauge_format_name(enum gauge_format format)
{
    static const char *const names[] = {
        [FORMAT_ILDG] = "ildg", [FORMAT_SCIDAC] = "scidac",   [FORMAT_NERSC] = "nersc",
        [FORMAT_MILC] = "milc", [FORMAT_OPENQCD] = "openqcd", [FORMAT_DDALPHAAMG] = "ddalphaamg",
    };
    return names[format];
}

bool header_set_lattice(struct gauge_header *h, const int64_t xyzt[DIMENSIONS], struct failure *why)
{
    for (int i = 0; i < DIMENSIONS; i++) {
        if (xyzt[i] < 1 || xyzt[i] > SHAPE_MAX_EXTENT)
            return fail(why, STATUS_USAGE,
                        "the header gives no lattice size from 1 to %d for the direction %c, so "
                        "the file is damaged or holds no four-dimensional field; copy it again",
                        SHAPE_MAX_EXTENT, "xyzt"[i]);
        h->lattice.n[(i + 1) % DIMENSIONS] = (int)xyzt[i];
    }
    return true;
}
