#include "base/memory.h"
#include "base/memory_limit.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void *out_of_memory(size_t count, size_t size) {
    status_format("out of memory: cannot allocate %.3g MB", (double)count * (double)size / 1e6);
    return NULL;
}

/* First-touch faults on small pages cost as much as the arithmetic of a 2D solve. */
static void prefer_huge_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20;
    if (bytes < 2 * huge_page)
        return;
    const size_t into_page = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    madvise(memory - into_page, bytes + into_page, MADV_HUGEPAGE);
#else
    (void)memory, (void)bytes;
#endif
}

void *memory_new(size_t count, size_t size) {
    void *memory = count <= PTRDIFF_MAX / size ? calloc(MAX(count, 1), size) : NULL;
    if (!memory)
        return out_of_memory(count, size);
    prefer_huge_pages(memory, count * size);
    return memory;
}

void *memory_take(size_t count, size_t size) {
    void *memory = count <= PTRDIFF_MAX / size ? malloc(MAX(count, 1) * size) : NULL;
    if (!memory)
        return out_of_memory(count, size);
    prefer_huge_pages(memory, count * size);
    return memory;
}

void *memory_grow(void *array, pwg_index *capacity, pwg_size needed, size_t size) {
    if (needed > INT32_MAX) {
        status_format("out of memory: a list is limited to %d entries", INT32_MAX);
        return NULL;
    }
    const pwg_size doubled = MIN(2 * (pwg_size)*capacity + 8, INT32_MAX);
    const size_t count = (size_t)MAX(needed, doubled);
    /* Cells that share their faces or groups can make a long list of a short file. All of it
     * must fit beside the old one, as realloc may copy. */
    if (memory_require((double)count * (double)size, NULL, "a list") != PWG_OK)
        return NULL;
    void *grown = realloc(array, count * size);
    if (!grown)
        return out_of_memory(count, size);
    *capacity = (pwg_index)count;
    return grown;
}

pwg_status memory_copy_text(const char *text, char **copy) {
    const size_t size = strlen(text) + 1;
    PWG_NEW(*copy, size);
    memcpy(*copy, text, size);
    return PWG_OK;
}
