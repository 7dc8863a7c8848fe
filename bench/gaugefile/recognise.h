/* Recognises a format by the first bytes, and makes the checks that all headers share. */
#ifndef BENCH_GAUGEFILE_RECOGNISE_H
#define BENCH_GAUGEFILE_RECOGNISE_H

#include "bench/gaugefile/header.h"
#include "bench/gaugefile/source.h"

/* After a success the source holds all the links. `lattice` is the user's, or all zero. */
bool recognise_header(const struct byte_source *source, shape lattice, struct gauge_header *h,
                      struct failure *why);

#endif
