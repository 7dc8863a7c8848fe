#include "tests/gaugefile/stage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All grids of up to 4 ranks, and of more ranks those with no extent above 2. The local lattice
 * differs in x and z, which the formats exchange. */
static void list_geometries(struct stage *s, int ranks)
{
    const int most = ranks <= 4 ? ranks : 2;
    const shape choices = {{most, most, most, most}}, local = {{2, 2, 2, 6}};
    for (int64_t i = 0; i < shape_volume(choices) && s->grids < MAX_GRIDS; i++) {
        shape grid = shape_site(choices, i), lattice;
        for (int mu = 0; mu < DIMENSIONS; mu++) {
            grid.n[mu]++;
            lattice.n[mu] = grid.n[mu] * local.n[mu];
        }
        if (shape_volume(grid) == ranks)
            s->geometry[s->grids++] = geometry_make(MPI_COMM_WORLD, lattice, grid, &s->meter);
    }
}

int stage_set_up(void **state)
{
    struct stage *s = *state = calloc(1, sizeof *s);
    if (!s)
        return -1;
    int ranks;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &s->rank);
    list_geometries(s, ranks);

    const char *temporary = getenv("TMPDIR");
    snprintf(s->folder, sizeof s->folder, "%s/gauge XXXXXX", temporary ? temporary : "/tmp");
    if (s->rank == 0 && !mkdtemp(s->folder))
        s->folder[0] = '\0';
    MPI_Bcast(s->folder, sizeof s->folder, MPI_CHAR, 0, MPI_COMM_WORLD);
    snprintf(s->path, sizeof s->path, "%s/field", s->folder);
    return s->grids > 0 && s->folder[0] != '\0' ? 0 : -1;
}

int stage_tear_down(void **state)
{
    struct stage *s = *state;
    stage_clear(s);
    const int result = s->rank == 0 ? rmdir(s->folder) : 0;
    free(s);
    return result;
}

void stage_put(const struct stage *s, struct blob file)
{
    MPI_Barrier(MPI_COMM_WORLD);
    if (s->rank == 0)
        blob_save(file, s->path);
    MPI_Barrier(MPI_COMM_WORLD);
}

void stage_clear(const struct stage *s)
{
    MPI_Barrier(MPI_COMM_WORLD);
    if (s->rank == 0)
        unlink(s->path);
    MPI_Barrier(MPI_COMM_WORLD);
}

su3 *local_part(const struct geometry *g, const struct field *f)
{
    su3 *u = calloc((size_t)g->volume, DIMENSIONS * sizeof *u);
    assert_non_null(u);
    for (int64_t i = 0; u && i < DIMENSIONS * g->volume; i++)
        u[i] = *field_link(f, geometry_global_site(g, i / DIMENSIONS), (int)(i % DIMENSIONS));
    return u;
}
