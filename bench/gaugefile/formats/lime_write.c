/* The records of an ILDG file, in the order and the messages that QIO expects, so that the USQCD
 * codes read it too. They hold no date, and no plaquette, whose last digits depend on the
 * process grid: equal fields give equal files. */
#include "bench/gaugefile/bytes.h"
#include "bench/gaugefile/formats/formats.h"

#include <inttypes.h>
#include <stdarg.h>

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

enum { LIME_VERSION = 1 };
enum message_flags { WITHIN = 0, BEGINS = 0x8000, ENDS = 0x4000, ALONE = BEGINS | ENDS };

static void write_record_header(FILE *file, const char *type, enum message_flags flags,
                                int64_t length)
{
    uint8_t bytes[LIME_HEADER_BYTES] = {0};
    store_u32(bytes, LIME_MAGIC, true);
    store_u32(bytes + 4, LIME_VERSION << 16 | flags, true);
    store_u64(bytes + 8, (uint64_t)length, true);
    memcpy(bytes + LIME_TYPE_OFFSET, type, strlen(type) + 1);
    fwrite(bytes, 1, sizeof bytes, file);
}

__attribute__((format(printf, 4, 5))) static void
write_text_record(FILE *file, const char *type, enum message_flags flags, const char *format, ...)
{
    char text[GAUGE_NOTES_SIZE + 8] = ""; /* the zeros serve as padding */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, GAUGE_NOTES_SIZE, format, arguments);
    va_end(arguments);
    const size_t length = strlen(text);
    write_record_header(file, type, flags, (int64_t)length);
    fwrite(text, 1, (length + 7) / 8 * 8, file);
}

void lime_write_head(FILE *file, const struct gauge_header *h)
{
    const int *n = h->lattice.n;
    const char letter = h->precision == 32 ? 'F' : 'D';
    write_text_record(file, "scidac-private-file-xml", BEGINS,
                      XML "<scidacFile><version>1.1</version><spacetime>4</spacetime>"
                          "<dims>%d %d %d %d </dims><volfmt>0</volfmt></scidacFile>",
                      n[1], n[2], n[3], n[0]);
    write_text_record(file, "scidac-file-xml", ENDS, XML "<creator>schwarzbench</creator>");
    write_text_record(file, "scidac-private-record-xml", BEGINS,
                      XML "<scidacRecord><version>1.1</version><date>unknown</date>"
                          "<recordtype>0</recordtype><datatype>QDP_%c3_ColorMatrix</datatype>"
                          "<precision>%c</precision><colors>3</colors><spins>1</spins>"
                          "<typesize>%d</typesize><datacount>4</datacount></scidacRecord>",
                      letter, letter, gauge_link_bytes(h));
    write_text_record(file, "scidac-record-xml", WITHIN, XML "<info>SU(3) gauge field</info>");
    write_text_record(file, "ildg-format", WITHIN,
                      XML "<ildgFormat xmlns=\"http://www.lqcd.org/ildg\"><version>1.0</version>"
                          "<field>su3gauge</field><precision>%d</precision>"
                          "<lx>%d</lx><ly>%d</ly><lz>%d</lz><lt>%d</lt></ildgFormat>",
                      h->precision, n[1], n[2], n[3], n[0]);
    write_text_record(file, "ildg-data-lfn", WITHIN, "lfn://");
    write_record_header(file, "ildg-binary-data", WITHIN, gauge_data_bytes(h));
}

void lime_write_tail(FILE *file, const struct gauge_header *h)
{
    write_text_record(file, "scidac-checksum", ENDS,
                      XML "<scidacChecksum><version>1.0</version><suma>%08" PRIx32 "</suma>"
                          "<sumb>%08" PRIx32 "</sumb></scidacChecksum>",
                      h->checksum[0], h->checksum[1]);
    if (h->notes[0] != '\0')
        write_text_record(file, LIME_NOTES_RECORD, ALONE, "%s", h->notes);
}
