#include "io/xml_text.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

/* The length of the UTF-8 character here, or 0 if it is none that XML keeps as it is. */
static int character_length(const unsigned char *c) {
    static const uint32_t LEAST[] = {0, ' ', 0x80, 0x800, 0x10000};
    const int length = *c < 0x80 ? 1 : *c < 0xC0 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    uint32_t code = length == 1 ? *c : *c & 0xFFU >> length;
    for (int i = 1; i < length; i++) {
        if (c[i] >> 6 != 2)
            return 0;
        code = code << 6 | (c[i] & 0x3FU);
    }
    const bool is_reserved =
        code >> 11 == 0xD800 >> 11 || code >> 1 == 0xFFFE >> 1 || code > 0x10FFFF;
    return code >= LEAST[length] && !is_reserved ? length : 0;
}

void xml_put_text(FILE *file, const char *text, bool is_reversible) {
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        const int length = character_length(c);
        if (strchr("&<>\"\t\n\r", *c))
            fprintf(file, "&#%d;", *c);
        else if (length == 0 || (is_reversible && *c == '%' && isxdigit(c[1]) && isxdigit(c[2])))
            fprintf(file, "%%%02X", *c);
        else
            fwrite(c, 1, (size_t)length, file);
        c += length > 0 ? length : 1;
    }
}
