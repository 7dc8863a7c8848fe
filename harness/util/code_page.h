/* Text in one of the code pages of Windows, which a file does not declare. */
#ifndef HARNESS_UTIL_CODE_PAGE_H
#define HARNESS_UTIL_CODE_PAGE_H

#include "harness/util/text.h"

/* "Windows-1252", "Windows-1251" or "GBK", whichever the bytes look like; "Latin-1" if this system
 * cannot convert that one. */
const char *code_page_guess(const char *bytes, size_t length);

/* Adds them as UTF-8. A byte that the code page lacks is read as Latin-1. */
void code_page_convert(const char *code_page, const char *bytes, size_t length, struct text *utf8);

#endif
