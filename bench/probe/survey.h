/* All that schwarzbench-probe finds out about a machine. */
#ifndef BENCH_PROBE_SURVEY_H
#define BENCH_PROBE_SURVEY_H

#include "bench/probe/network.h"
#include "bench/probe/roofs.h"
#include "bench/program/session.h"

/* Complete on rank 0 only, but for `valid`. */
struct survey {
    struct roofs core, all;        /* of rank 0 alone, and of all ranks at once */
    int64_t core_bytes, all_bytes; /* the arrays that stand for main memory, per rank */
    int far_rank, near_rank;       /* rank 0's partners on another node and on its own, or 0 */
    struct network far, near;
    bool valid;
};

/* `mebibytes` per rank stand for main memory; 0 chooses them by the caches. Collective. */
bool survey_take(const struct session *session, struct sampling sampling, int mebibytes,
                 struct survey *survey, struct failure *why);

#endif
