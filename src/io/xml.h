/* The elements of a VTK XML file, as a tree. */
#ifndef PWG_IO_XML_H
#define PWG_IO_XML_H

#include "io/scanner.h"

typedef struct xml_element {
    const char *name;
    const char **attributes; /* a name, its value, and so on up to NULL */
    scanner text;            /* over what it holds besides elements; `latest` is its tag */
    struct xml_element *parent, *first_child, *last_child, *next;
} xml_element;

/* Parsing stops at <AppendedData>, whose bytes are not XML: its text is the rest of the file. */
pwg_status xml_parse(const scanner *in, bool is_utf8, arena *scratch, const xml_element **root);

/* Each ignores letter case, and gives NULL if there is none. */
const char *xml_attribute(const xml_element *element, const char *name);
const xml_element *xml_child(const xml_element *element, const char *name);
const xml_element *xml_next(const xml_element *element); /* with the same name */

/* An absent attribute leaves the value as it was. */
pwg_status xml_count(const xml_element *element, const char *name, int64_t most, int64_t *value);

#endif
