/* A replicated problem is the small one in disguise, on any grid. */
#include "tests/kernels/stage.h"

#include "kernels/replica.h"

#include <math.h>
#include <stdlib.h>

static const double kappa = 0.15;
static const shape one = {{1, 1, 1, 1}};

/* Every rank has the whole original, and so can hand in its piece. */
static void repeat(const struct stage *original, struct stage *s)
{
    const struct geometry *g = &s->geometry;
    const shape period = original->geometry.lattice, grid = replica_grid(g, period);
    const shape box = shape_divide(period, grid), position = shape_site(g->grid, g->rank);
    const bool holds = shape_equal(shape_divide(position, grid), (shape){{0}});
    su3 *piece = holds ? calloc(DIMENSIONS * (size_t)shape_volume(box), sizeof *piece) : NULL;
    for (int64_t i = 0; piece && i < DIMENSIONS * shape_volume(box); i++) {
        shape x = shape_site(box, i / DIMENSIONS);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            x.n[mu] += position.n[mu] * box.n[mu];
        piece[i] = original->u[DIMENSIONS * shape_index(period, x) + i % DIMENSIONS];
    }
    assert_true(shape_volume(box) <= g->volume);
    assert_true(replica_spread(g, period, piece, s->u, &s->why));
    free(piece);
}

/* Only a rotation in colour can leave this alike at every site, for a random field. */
static void assert_same_norms(const struct stage *original, const struct stage *s)
{
    const shape period = original->geometry.lattice;
    for (int64_t i = 0; i < s->geometry.volume; i++) {
        shape x = geometry_global_site(&s->geometry, i);
        for (int mu = 0; mu < DIMENSIONS; mu++)
            x.n[mu] %= period.n[mu];
        const spinor *a = &s->field[0][i], *b = &original->field[0][shape_index(period, x)];
        for (int spin = 0; spin < 4; spin++) {
            double difference = 0;
            for (int c = 0; c < 3; c++)
                difference += pow(cabs(a->c[spin][c]), 2) - pow(cabs(b->c[spin][c]), 2);
            assert_below(fabs(difference), 1e-10);
        }
    }
}

/* On three ranks the local extent 4 neither divides the period 6 nor is a multiple of it. */
static void dhat_acts_as_on_the_original(void **state)
{
    (void)state;
    shape grid;
    for (int k = 0; grid_number(k, &grid); k++) {
        shape period = {{2, 4, 2, 4}};
        for (int mu = 0; mu < DIMENSIONS; mu++)
            if (grid.n[mu] > 1)
                period.n[mu] = grid.n[mu] == 3 ? 6 : 8;
        const shape lattice = shape_times((shape){{8, 4, 4, 4}}, grid);
        struct stage *original = stage_open((struct setting){period, one, true, 5});
        struct stage *s = stage_open((struct setting){lattice, grid, false, 0});
        repeat(original, s);
        assert_true(replica_disguise(&s->geometry, period, 5, true, s->u, &s->why));
        replica_random_source(&s->geometry, period, 5, s->eta);

        tuned(original, 64, APPLY_DHAT, kappa, original->eta, original->field[0]);
        tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[0]);
        assert_same_norms(original, s);
        stage_close(s);
        stage_close(original);
    }
}

static double error_of_misdirected_halos(struct stage *s)
{
    assert_true(reference_dhat(&s->background, kappa, s->eta, s->field[1], &s->why));
    const struct geometry right = s->geometry;
    for (int mu = 0; mu < DIMENSIONS; mu++)
        s->geometry.neighbour[mu][FORWARD] = s->geometry.neighbour[mu][BACKWARD] = right.rank;
    for (int64_t x = 0; x < right.volume; x++)
        s->field[0][x] = (spinor){0};
    tuned(s, 64, APPLY_DHAT, kappa, s->eta, s->field[0]);
    s->geometry = right;
    return deviation(s, s->field[0], s->field[1]);
}

/* Mere repetition would hide it. */
static void a_halo_from_the_wrong_rank_fails_the_check(void **state)
{
    (void)state;
    shape grid;
    grid_number(0, &grid);
    const shape period = {{4, 4, 4, 4}};
    struct stage *original = stage_open((struct setting){period, one, false, 5});
    struct stage *s = stage_open((struct setting){shape_times(period, grid), grid, false, 0});
    repeat(original, s);
    for (int64_t x = 0; x < s->geometry.volume; x++)
        s->eta[x] = original->eta[x];
    assert_below(error_of_misdirected_halos(s), 1e-13);

    assert_true(replica_disguise(&s->geometry, period, 5, false, s->u, &s->why));
    replica_random_source(&s->geometry, period, 5, s->eta);
    assert_true((error_of_misdirected_halos(s) > 1e-2) == (s->geometry.ranks > 1));
    stage_close(s);
    stage_close(original);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dhat_acts_as_on_the_original),
        cmocka_unit_test(a_halo_from_the_wrong_rank_fails_the_check),
    };
    return RUN_WITH_MPI(tests);
}
