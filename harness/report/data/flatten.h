/* From a JSON object to the named texts of a struct record. */
#ifndef HARNESS_REPORT_DATA_FLATTEN_H
#define HARNESS_REPORT_DATA_FLATTEN_H

#include "harness/report/data/record.h"

struct flattener {
    struct pool *pool;
    struct field_names *names; /* gains those that are new */
    json_t *name_index;        /* from a field's name to its place in `names` */
    struct field *field;       /* of the record in hand */
    size_t field_count, field_room;
    struct text name, value; /* of the field in hand */
};

struct flattener flattener_of(struct pool *pool, struct field_names *names);
void flattener_free(struct flattener *f);

/* Sets the record's `field` and `field_count`. */
void flatten(struct flattener *f, json_t *object, struct record *record);

#endif
