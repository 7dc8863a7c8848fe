/* The sweeps over the lattice. */
#include "kernels/heatbath/ghosts.h"
#include "kernels/heatbath/heatbath.h"
#include "kernels/heatbath/staple.h"
#include "kernels/heatbath/su2.h"

enum { SUBGROUPS = 3 };

/* W = (sum of the six staples) * U(x, mu), so that the link's share of S is -beta/3 Re tr W. */
static void plaquettes_of_link(const struct heatbath *h, shape x, int mu, vmatrix *w)
{
    const struct site site = site_at(h, x);
    vmatrix staples = {0};
    for (int nu = 0; nu < DIMENSIONS; nu++)
        if (nu != mu) {
            add_forward_staple(&site, mu, nu, &staples);
            add_backward_staple(&site, mu, nu, &staples);
        }
    const vmatrix u = link_near(&site, NOWHERE, NOWHERE, mu);
    FOR_EACH (i, 3)
        w->row[i] = row_times(staples.row[i], &u, PLAIN);
}

/* What a heat-bath sweep needs beyond the field. */
struct bath {
    real beta;
    threefry4x32_key_t key;
    int64_t first_site[LANES]; /* the global index of each tile's corner */
};

static struct dice dice_at(const struct heatbath *h, const struct bath *bath, shape x)
{
    struct dice dice = {.key = bath->key};
    const int64_t offset = shape_index(h->geometry->lattice, x);
    for (int lane = 0; lane < LANES; lane++) {
        const uint64_t site = (uint64_t)(bath->first_site[lane] + offset);
        dice.site[0][lane] = (uint32_t)site;
        dice.site[1][lane] = (uint32_t)(site >> 32);
    }
    return dice;
}

/* Subgroup s acts on the columns s and s + 1 (mod 3). */
static void heat_link(struct heatbath *h, const struct bath *bath, shape x, int mu)
{
    stored_link *u = field_link_at(h, x, mu);
    vmatrix w;
    plaquettes_of_link(h, x, mu, &w);
    struct dice dice = dice_at(h, bath, x);
    FOR_EACH (s, SUBGROUPS) {
        dice.stream = (uint32_t)(SUBGROUPS * mu + s);
        const vsu2 a = su2_heat(su2_part(&w, s, (s + 1) % 3), bath->beta, &dice);
        su2_apply(a, s, (s + 1) % 3, u, &w);
    }
    link_project(u);
}

static void overrelax_link(struct heatbath *h, shape x, int mu)
{
    stored_link *u = field_link_at(h, x, mu);
    vmatrix w;
    plaquettes_of_link(h, x, mu, &w);
    FOR_EACH (s, SUBGROUPS) {
        const vsu2 a = su2_reflection(su2_part(&w, s, (s + 1) % 3));
        su2_apply(a, s, (s + 1) % 3, u, &w);
    }
}

/* The links of one direction and parity share no plaquette, so their order is free. */
static void update_links(struct heatbath *h, const struct bath *bath, int mu, int parity)
{
    const shape tile = h->tiling.tile;
    for (int t = 0; t < tile.n[0]; t++)
        for (int x = 0; x < tile.n[1]; x++)
            for (int y = 0; y < tile.n[2]; y++)
                for (int z = (t + x + y + parity) & 1; z < tile.n[3]; z += 2) {
                    const shape site = {{t, x, y, z}};
                    if (bath)
                        heat_link(h, bath, site, mu);
                    else
                        overrelax_link(h, site, mu);
                }
}

/* Heat bath, or without a bath overrelaxation. */
static void sweep(struct heatbath *h, const struct bath *bath)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        for (int parity = 0; parity < 2; parity++) {
            update_links(h, bath, mu, parity);
            ghosts_refresh(h, mu, parity);
        }
}

void heatbath_sweep(struct heatbath *h, double beta, uint64_t seed, uint64_t update)
{
    const struct geometry *g = h->geometry;
    struct bath bath = {
        .beta = (real)beta,
        .key = {{(uint32_t)seed, (uint32_t)(seed >> 32), (uint32_t)update,
                 (uint32_t)(update >> 32)}},
    };
    for (int lane = 0; lane < LANES; lane++)
        bath.first_site[lane] = shape_index(g->lattice, tiling_site(&h->tiling, g->origin, lane));
    sweep(h, &bath);
}

void heatbath_overrelax(struct heatbath *h)
{
    sweep(h, NULL);
}

/* Re tr U_p, summed over the six plaquettes that have x as their first corner. */
static vreal plaquettes_of_site(const struct heatbath *h, shape x)
{
    const struct site site = site_at(h, x);
    vreal trace = {0};
    for (int mu = 0; mu < DIMENSIONS - 1; mu++) {
        vmatrix staples = {0};
        for (int nu = mu + 1; nu < DIMENSIONS; nu++)
            add_forward_staple(&site, mu, nu, &staples);
        const vmatrix u = link_near(&site, NOWHERE, NOWHERE, mu);
        FOR_EACH (i, 3)
            trace += row_times(staples.row[i], &u, PLAIN).c[i].re;
    }
    return trace;
}

double heatbath_plaquette(const struct heatbath *h)
{
    const struct tiling *t = &h->tiling;
    double sum = 0;
    for (int64_t i = 0; i < shape_volume(t->tile); i++) {
        const vreal trace = plaquettes_of_site(h, shape_site(t->tile, i));
        for (int lane = 0; lane < t->lanes; lane++)
            sum += trace[lane];
    }
    geometry_sum(h->geometry, &sum, 1);
    return sum / (18 * (double)shape_volume(h->geometry->lattice));
}
