/* A user's text in XML, where it must stay text. */
#ifndef PWG_IO_XML_TEXT_H
#define PWG_IO_XML_TEXT_H

#include <stdbool.h>
#include <stdio.h>

/* Serves for content and for attributes in double quotes. Bytes that XML cannot hold become %XX. If
 * the reader is to undo that, `is_reversible` encodes a '%' that would pass for the start of one.
 */
void xml_put_text(FILE *file, const char *text, bool is_reversible);

#endif
