#include "bench/simulation/traffic.h"

#include <math.h>
#include <string.h>

static double start_of(const struct traffic *t, const struct package *p, enum way way)
{
    return p->sent + t->link[way].latency;
}

static bool is_flowing(const struct traffic *t, const struct package *p, enum way way)
{
    return p->bytes_left[way] > 0 && start_of(t, p, way) <= t->now;
}

/* Sets the bytes per second of each copy, and returns when they next change. */
static double share_bandwidth(const struct traffic *t, double rate[WAYS])
{
    const struct package *const end = t->package + t->count;
    double change = INFINITY;
    for (enum way way = 0; way < WAYS; way++) {
        double copies = 0;
        for (const struct package *p = t->package; p < end; p++)
            copies += is_flowing(t, p, way) ? p->copies[way] : 0;
        rate[way] = copies > 0 ? t->link[way].bandwidth / copies : 0;
        for (const struct package *p = t->package; p < end; p++)
            if (is_flowing(t, p, way))
                change = fmin(change, t->now + p->bytes_left[way] / rate[way]);
            else if (p->bytes_left[way] > 0)
                change = fmin(change, start_of(t, p, way));
    }
    return change;
}

static void advance(struct traffic *t, double now)
{
    while (t->now < now) {
        double rate[WAYS];
        const double next = fmin(now, share_bandwidth(t, rate));
        for (struct package *p = t->package; p < t->package + t->count; p++)
            for (enum way way = 0; way < WAYS; way++) {
                if (!is_flowing(t, p, way))
                    continue;
                const bool ends = t->now + p->bytes_left[way] / rate[way] <= next;
                p->bytes_left[way] = ends ? 0 : p->bytes_left[way] - (next - t->now) * rate[way];
            }
        t->now = next;
    }
}

void traffic_add(struct traffic *t, double now, int sender, int direction, double bytes,
                 const double copies[WAYS])
{
    advance(t, now);
    struct package *const p = &t->package[t->count++];
    *p = (struct package){sender, direction, now};
    for (enum way way = 0; way < WAYS; way++) {
        p->copies[way] = copies[way];
        p->bytes_left[way] = copies[way] > 0 ? bytes : 0;
    }
}

bool traffic_take(struct traffic *t, double now, int sender, int direction, double *again)
{
    advance(t, now);
    for (int i = 0; i < t->count; i++) {
        struct package *const p = &t->package[i];
        if (p->sender != sender || p->direction != direction)
            continue;
        if (p->bytes_left[BY_CARD] > 0 || p->bytes_left[BY_MEMORY] > 0) {
            *again = share_bandwidth(t, (double[WAYS]){0});
            return false;
        }
        memmove(p, p + 1, (size_t)(--t->count - i) * sizeof *p);
        break;
    }
    return true;
}
