/* rating.csv: a row for each machine and number of nodes. */
#include "harness/report/rating/rating.h"

static void add_number(struct table *csv, double x)
{
    table_text(csv, format_plain(csv->pool, x));
}

static void add_row(struct table *csv, const struct rating *rating)
{
    const struct score *score = rating_score(rating);
    table_row(csv);
    table_text(csv, point_text(rating->any, KEY_MACHINE));
    add_number(csv, rating->nodes);
    add_number(csv, rating->ranks);
    add_number(csv, score->value);
    add_number(csv, score->uncertainty);
    table_text(csv, rating_is_valid(rating) ? "true" : "false");
    table_text(csv, schema_mode_name(rating->mode));
    add_number(csv, score->value / rating_cores_per_node(rating));
    add_number(csv, score->speed[LOCAL_SMALL]);
    add_number(csv, score->speed[LOCAL_LARGE]);
    add_number(csv, rating->score[KERNEL_BICGSTAB].value);
    add_number(csv, rating->score[KERNEL_BICGSTAB].uncertainty);
    for (int kernel = KERNEL_DHAT; kernel <= KERNEL_MSAP; kernel++) {
        add_number(csv, rating->score[kernel].gflops);
        add_number(csv, rating->score[kernel].gflops / rating->score[kernel].roof.gflops);
    }
    add_number(csv, rating->joules);
    table_text(csv, rating->no_joules);
    table_text(csv, rating->name);
    table_text(csv, point_text(rating->any, KEY_CPU));
    table_text(csv, record_text(rating->any->first, "version"));
    table_text(csv, point_text(rating->any, KEY_BUILD));
    const char *reason = lines_join(csv->pool, rating->breaches, "; ");
    table_text(csv, *reason || rating_is_valid(rating) ? reason : "simulated, not measured");
}

void rating_csv(struct document *document, struct ratings ratings)
{
    struct text *file = document_file(document, "rating.csv");
    struct table *csv = table_create(&document->pool, "");
    table_headings(csv, "machine|nodes|ranks|rating|uncertainty|valid|mode|rating_per_core|"
                        "rating_small|rating_large|bicgstab|bicgstab_uncertainty|dhat_gflops|"
                        "dhat_roof_share|msap_gflops|msap_roof_share|joules_per_solve|"
                        "joules_reason|label|cpu|version|build|reason");
    for (size_t i = 0; i < ratings.count; i++)
        add_row(csv, &ratings.item[i]);
    if (ratings.count)
        table_as_csv(csv, file);
}
