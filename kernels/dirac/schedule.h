/* When a sweep over the odd packets meets each even one. Step i + 1 is odd packet i. Step 0 comes
 * before the sweep and the last step after it: they have the packets on the faces. */
#ifndef KERNELS_DIRAC_SCHEDULE_H
#define KERNELS_DIRAC_SCHEDULE_H

#include "kernels/vector/box.h"

/* `packets` and `revisit` may be read this far beyond their ends, to prefetch. */
enum { SCHEDULE_LOOKAHEAD = 384 };

struct timetable {
    int32_t *packets; /* the even packets, by step */
    int32_t *start;   /* step k has packets[start[k] .. start[k + 1]) */
};

/* A packet is first needed as an input, then first hopped to, and at last complete. The first two
 * differ only on the faces. */
enum milestone { NEEDED, FIRST_HOP, COMPLETE, MILESTONES };

typedef const struct hop *crossing[DIRECTIONS]; /* a packet's hops on the faces, or NULL */

struct schedule {
    struct timetable at[MILESTONES];
    crossing *crossings;   /* [packet of step 0] */
    int32_t (*revisit)[2]; /* [step]: packets that it meets after a long absence, or -1 */
};

/* An absence is long if it exceeds that many steps. False if memory runs out. Release the schedule
 * in either case. */
bool schedule_build(struct schedule *schedule, const struct box *box, int64_t long_absence);
void schedule_release(struct schedule *schedule);

#endif
