#include "io/xml.h"
#include "base/progress.h"

#include <string.h>

const char *xml_attribute(const xml_element *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (token_is(token_of(pair[0]), name))
            return pair[1];
    return NULL;
}

static const xml_element *first_named(const xml_element *element, const char *name) {
    while (element && !token_is(token_of(element->name), name))
        element = element->next;
    return element;
}

const xml_element *xml_child(const xml_element *element, const char *name) {
    return element ? first_named(element->first_child, name) : NULL;
}

const xml_element *xml_next(const xml_element *element) {
    return first_named(element->next, element->name);
}

pwg_status xml_count(const xml_element *element, const char *name, int64_t most, int64_t *value) {
    const char *text = xml_attribute(element, name);
    if (!text)
        return PWG_OK;
    scanner in = scanner_of(text, strlen(text));
    const bool valid = token_to_integer(scan_word(&in), value) && *value >= 0 && *value <= most;
    SCAN_CHECK(&element->text, valid && scan_word(&in).length == 0,
               "expected %s from 0 to the limit of %lld, found '%s'", name, (long long)most,
               token_format(token_of(text)).text);
    return PWG_OK;
}

#ifdef POLYWG_EXPAT

#include <expat.h>

/* VTK's own files nest seven deep. */
enum { MAX_DEPTH = 32, CHUNK_SIZE = 1 << 20 };

typedef struct tree_builder {
    XML_Parser parser;
    scanner in;
    arena *scratch;
    xml_element document, *open;
    int depth;
    bool stopped;
    pwg_status status;
} tree_builder;

/* The bytes of the file that the present event is about. */
static token present_bytes(const tree_builder *tree) {
    const XML_Index index = XML_GetCurrentByteIndex(tree->parser);
    return (token){tree->in.at + MAX(index, 0), (size_t)XML_GetCurrentByteCount(tree->parser)};
}

static void stop(tree_builder *tree, pwg_status status) {
    tree->stopped = true;
    tree->status = status;
    XML_StopParser(tree->parser, XML_FALSE);
}

static pwg_status copy_text(tree_builder *tree, const char *text, const char **copy) {
    char *made = NULL;
    PWG_TRY(token_copy(token_of(text), tree->scratch, &made));
    *copy = made;
    return PWG_OK;
}

static pwg_status open_element(tree_builder *tree, const char *name, const char **attributes) {
    xml_element *element = NULL, *parent = tree->open;
    size_t count = 0;
    tree->in.latest = present_bytes(tree);
    SCAN_CHECK(&tree->in, ++tree->depth <= MAX_DEPTH,
               "expected elements nested at most %d deep, which is the limit", MAX_DEPTH);
    while (attributes[count])
        count++;
    ARENA_NEW(tree->scratch, element, 1);
    ARENA_NEW(tree->scratch, element->attributes, count + 1);
    PWG_TRY(copy_text(tree, name, &element->name));
    for (size_t i = 0; i < count; i++)
        PWG_TRY(copy_text(tree, attributes[i], &element->attributes[i]));
    element->text = tree->in;
    element->text.part = "data";
    element->text.at = element->text.end = tree->in.latest.at + tree->in.latest.length;
    element->parent = parent;
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = element;
    tree->open = parent->last_child = element;
    return PWG_OK;
}

static void on_start(void *context, const char *name, const char **attributes) {
    tree_builder *tree = context;
    const pwg_status status = open_element(tree, name, attributes);
    const bool is_appended = status == PWG_OK && token_is(token_of(name), "AppendedData");
    if (is_appended)
        tree->open->text.end = tree->in.end;
    if (is_appended || status != PWG_OK)
        stop(tree, status);
}

static void on_end(void *context, const char *name) {
    (void)name;
    tree_builder *tree = context;
    if (!tree->stopped) {
        tree->open = tree->open->parent;
        tree->depth--;
    }
}

/* The text stays in the file, where messages can find its lines. */
static void on_text(void *context, const char *text, int length) {
    tree_builder *tree = context;
    scanner *held = &tree->open->text;
    while (length > 0 && is_space(text[length - 1]))
        length--;
    if (tree->stopped || length == 0)
        return;
    const token bytes = present_bytes(tree);
    if (held->at == held->end)
        held->at = bytes.at;
    held->end = bytes.at + bytes.length;
}

/* Entities could name other files, or expand without bound. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_declarations) {
    (void)name, (void)system, (void)public;
    tree_builder *tree = context;
    tree->in.latest = present_bytes(tree);
    if (has_declarations)
        stop(tree, SCAN_FAIL(&tree->in, "expected a DOCTYPE without declarations"));
}

static pwg_status feed(tree_builder *tree) {
    enum XML_Status result = XML_STATUS_OK;
    for (const char *at = tree->in.at; result == XML_STATUS_OK && at < tree->in.end;) {
        PWG_TRY(progress_report(0));
        const int size = (int)MIN(tree->in.end - at, CHUNK_SIZE);
        result = XML_Parse(tree->parser, at, size, at + size == tree->in.end);
        at += size;
    }
    if (result == XML_STATUS_OK || tree->stopped)
        return tree->status;
    const enum XML_Error error = XML_GetErrorCode(tree->parser);
    PWG_CHECK(error != XML_ERROR_NO_MEMORY, PWG_ERR_MEMORY, "out of memory");
    tree->in.latest = present_bytes(tree);
    if (error == XML_ERROR_NO_ELEMENTS && tree->open->name)
        return SCAN_FAIL(&tree->in, "expected </%s>, found the end of the file", tree->open->name);
    return SCAN_FAIL(&tree->in, "expected well-formed XML: %s", XML_ErrorString(error));
}

pwg_status xml_parse(const scanner *in, bool is_utf8, arena *scratch, const xml_element **root) {
    /* Naming the allocator lets a test make it fail. */
    static const XML_Memory_Handling_Suite MEMORY = {malloc, realloc, free};
    tree_builder tree = {.parser = XML_ParserCreate_MM(is_utf8 ? "UTF-8" : NULL, &MEMORY, NULL),
                         .in = *in,
                         .scratch = scratch};
    PWG_CHECK(tree.parser, PWG_ERR_MEMORY, "out of memory");
    tree.open = &tree.document;
    tree.in.comments = false;
    tree.in.at = scan_peek(&tree.in).at;
    XML_SetUserData(tree.parser, &tree);
    XML_SetElementHandler(tree.parser, on_start, on_end);
    XML_SetCharacterDataHandler(tree.parser, on_text);
    XML_SetStartDoctypeDeclHandler(tree.parser, on_doctype);
    const pwg_status status = feed(&tree);
    XML_ParserFree(tree.parser);
    if (status == PWG_OK) {
        tree.document.first_child->parent = NULL;
        *root = tree.document.first_child;
    }
    return status;
}

#else

pwg_status xml_parse(const scanner *in, bool is_utf8, arena *scratch, const xml_element **root) {
    (void)in, (void)is_utf8, (void)scratch, (void)root;
    return PWG_FAIL(PWG_ERR_UNSUPPORTED,
                    "reading .vtu needs expat: install libexpat1-dev, and build polywg again");
}

#endif
