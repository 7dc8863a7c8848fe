#include "harness/report/document/figure.h"

#include <math.h>

struct figure *figure_create(struct pool *pool, const char *name, const char *title)
{
    struct figure *figure = pool_allocate(pool, 1, sizeof *figure);
    *figure = (struct figure){.pool = pool,
                              .name = name,
                              .title = title,
                              .script = name,
                              .variables = "",
                              .subtitle = "",
                              .caption = ""};
    return figure;
}

void figure_add(struct figure *figure, struct curve curve)
{
    if (curve.count)
        *POOL_APPEND(figure->pool, figure) = curve;
}

void curve_add(struct pool *pool, struct curve *curve, struct mark mark)
{
    if (isfinite(mark.x) && isfinite(mark.y))
        *POOL_APPEND(pool, curve) = mark;
}

void figure_caption(struct figure *figure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = pool_format_list(figure->pool, format, arguments);
    va_end(arguments);
    figure->caption = pool_join(figure->pool, figure->caption, " ", sentence);
}

void figure_state(struct figure *figure, const char *fact)
{
    figure->subtitle = pool_join(figure->pool, figure->subtitle, ", ", fact);
}
