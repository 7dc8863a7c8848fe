/* What a record must hold (docs/records.md), for those who write records and those who read them.
 * Fields may be added within a version; readers ignore the ones they do not know. */
#ifndef COMMON_SCHEMA_H
#define COMMON_SCHEMA_H

#include "common/kernel.h"
#include "common/shape.h"

#include <jansson.h>

enum { SCHEMA_VERSION = 1 };

enum mode { MODE_MEASURED, MODE_OVERSUBSCRIBED, MODE_SIMULATED, MODE_PUBLISHED };
enum { MODES = MODE_PUBLISHED + 1 };

const char *schema_mode_name(enum mode mode);

/* The inverse; false for NULL or an unknown name. */
bool schema_find_mode(const char *name, enum mode *mode);

/* An array of four integers, or null for the all-zero shape. */
json_t *schema_shape_to_json(shape s);

/* False, with `s` untouched, unless `value` is an array of four extents. */
bool schema_shape_from_json(const json_t *value, shape *s);

/* Every record needs schema, kernel, mode and valid. A valid one of a timed kernel also needs
 * lattice, grid, ranks and a positive us_per_site. The other fields that the schema fixes may be
 * missing or null, but have their type otherwise. A failure has STATUS_USAGE and names the field.
 */
bool schema_validate(const json_t *record, struct failure *why);

#endif
