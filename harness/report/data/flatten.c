#include "harness/report/data/flatten.h"

#include <stdlib.h>
#include <string.h>

/* No field that a reader knows has a longer name, and each member of a list would repeat it. */
enum { MAX_NAME = 255 };

static size_t column_of(struct flattener *f, const char *name)
{
    const json_t *known = json_object_get(f->name_index, name);
    if (known)
        return (size_t)json_integer_value(known);
    const size_t column = f->names->count;
    json_object_set_new_nocheck(f->name_index, name, json_integer((json_int_t)column));
    *POOL_APPEND(f->pool, f->names) = text_printable(pool_copy(f->pool, name));
    return column;
}

static void add_scalar(struct text *text, const json_t *value)
{
    if (json_is_string(value))
        text_add(text, json_string_value(value));
    else if (json_is_integer(value))
        text_addf(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        text_addf(text, "%.15g", json_real_value(value));
    else
        text_add(text, json_is_null(value) ? "nan" : json_is_true(value) ? "true" : "false");
}

static void cut(struct text *text, size_t length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

static bool is_shape(const char *name)
{
    static const char *const shapes[] = {"lattice", "grid", "block", "aggregate", "replicated"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (!strcmp(name, shapes[i]))
            return true;
    return false;
}

/* A scalar, or a list of them. */
static void add_field(struct flattener *f, const json_t *value)
{
    const char *name = text_string(&f->name);
    cut(&f->value, 0);
    if (!json_is_array(value))
        add_scalar(&f->value, value);
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_add(&f->value, i == 0 ? "" : is_shape(name) ? "x" : " ");
        add_scalar(&f->value, json_array_get(value, i));
    }
    if (f->value.length == 0)
        return;

    if (f->field_count == f->field_room)
        f->field = array_grow(f->field, f->field_room++, sizeof *f->field);
    const size_t column = column_of(f, name);
    const char *text = pool_share(f->pool, text_printable(f->value.data));
    f->field[f->field_count++] = (struct field){f->names->item[column], text, column};
}

static void add_fields(struct flattener *f, json_t *value)
{
    const size_t length = f->name.length;
    const json_t *first = json_array_get(value, 0);
    const char *key;
    json_t *member;
    if (length > MAX_NAME)
        return;
    if (json_is_object(value)) {
        json_object_foreach(value, key, member)
        {
            text_add(&f->name, length ? "." : "");
            text_add(&f->name, key);
            add_fields(f, member);
            cut(&f->name, length);
        }
    } else if (json_is_object(first) || json_is_array(first)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            text_addf(&f->name, ".%zu", i);
            add_fields(f, json_array_get(value, i));
            cut(&f->name, length);
        }
    } else if (!json_is_null(value)) {
        add_field(f, value);
    }
}

void flatten(struct flattener *f, json_t *object, struct record *record)
{
    f->field_count = 0;
    add_fields(f, object);
    struct field *field = pool_allocate(f->pool, f->field_count, sizeof *field);
    for (size_t i = 0; i < f->field_count; i++)
        field[i] = f->field[i];
    record->field = field;
    record->field_count = f->field_count;
}

struct flattener flattener_of(struct pool *pool, struct field_names *names)
{
    return (struct flattener){.pool = pool, .names = names, .name_index = json_object()};
}

void flattener_free(struct flattener *f)
{
    json_decref(f->name_index);
    free(f->field);
    text_free(&f->name);
    text_free(&f->value);
}
