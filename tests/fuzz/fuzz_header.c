/* The header parsers of all gauge file formats. Whatever they accept must lie within the input. */
#include "bench/gaugefile/order.h"
#include "bench/gaugefile/recognise.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_sound(const struct gauge_header *h, int64_t size)
{
    for (int mu = 0; mu < DIMENSIONS; mu++)
        if (h->lattice.n[mu] < 1 || h->lattice.n[mu] > SHAPE_MAX_EXTENT)
            return false;
    return (h->precision == 32 || h->precision == 64) && (h->rows == 2 || h->rows == 3) &&
           order_fits(h->format, h->lattice) && h->data_offset > 0 &&
           h->data_offset + gauge_data_bytes(h) <= size && isfinite(h->plaquette.value) &&
           strnlen(h->notes, sizeof h->notes) < sizeof h->notes;
}

/* A message may quote the file, but must not pass its control characters to a terminal. */
static bool is_fit_to_print(const struct failure *why)
{
    for (const char *c = why->message; *c; c++)
        if (*c < ' ' || *c > '~')
            return false;
    return why->status == STATUS_USAGE && why->message[0] != '\0';
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct byte_source source = source_in_memory(data, size);
    const shape hint = size % 16 == 8 ? (shape){{1, 1, 1, 1}} : (shape){{0}};
    struct gauge_header h;
    struct failure why = {0};
    if (recognise_header(&source, hint, &h, &why) ? !is_sound(&h, source.size)
                                                  : !is_fit_to_print(&why))
        abort();
    return 0;
}
