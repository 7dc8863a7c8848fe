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

/* How a link is used, until that next changes. */
struct flow {
    double rate;   /* bytes per second of each copy */
    double saving; /* bytes per second that the link's bucket gains */
    double empty;  /* when it will have lost them all */
};

static struct flow flow_of(const struct traffic *t, enum way way)
{
    const double at_once = 1000; /* times the bandwidth */
    const struct link *const link = &t->link[way];
    double copies = 0;
    for (const struct package *p = t->package; p < t->package + t->count; p++)
        copies += is_flowing(t, p, way) ? p->copies[way] : 0;
    if (copies == 0)
        return (struct flow){0, link->bandwidth, INFINITY};
    if (link->saved == 0)
        return (struct flow){link->bandwidth / copies, 0, INFINITY};
    const double spending = at_once * link->bandwidth;
    return (struct flow){(link->bandwidth + spending) / copies, -spending,
                         t->now + link->saved / spending};
}

/* Sets the flows, and returns when they next change. */
static double share_bandwidth(const struct traffic *t, struct flow flow[WAYS])
{
    double change = INFINITY;
    for (enum way way = 0; way < WAYS; way++) {
        flow[way] = flow_of(t, way);
        change = fmin(change, flow[way].empty);
        for (const struct package *p = t->package; p < t->package + t->count; p++)
            if (is_flowing(t, p, way))
                change = fmin(change, t->now + p->bytes_left[way] / flow[way].rate);
            else if (p->bytes_left[way] > 0)
                change = fmin(change, start_of(t, p, way));
    }
    return change;
}

static void flow_until(struct traffic *t, enum way way, struct flow flow, double next)
{
    for (struct package *p = t->package; p < t->package + t->count; p++) {
        if (!is_flowing(t, p, way))
            continue;
        const bool ends = t->now + p->bytes_left[way] / flow.rate <= next;
        p->bytes_left[way] = ends ? 0 : p->bytes_left[way] - (next - t->now) * flow.rate;
    }
    struct link *const link = &t->link[way];
    const double saved = link->saved + (next - t->now) * flow.saving;
    link->saved = flow.empty <= next ? 0 : fmin(link->burst, fmax(0, saved));
}

static void advance(struct traffic *t, double now)
{
    while (t->now < now) {
        struct flow flow[WAYS];
        const double next = fmin(now, share_bandwidth(t, flow));
        for (enum way way = 0; way < WAYS; way++)
            flow_until(t, way, flow[way], next);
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
            *again = share_bandwidth(t, (struct flow[WAYS]){{0}});
            return false;
        }
        memmove(p, p + 1, (size_t)(--t->count - i) * sizeof *p);
        break;
    }
    return true;
}
