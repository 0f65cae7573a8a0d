/* Between these calls this thread reads and writes numbers with a decimal point, whatever locale
 * the host has set. */
#ifndef PWG_BASE_C_LOCALE_H
#define PWG_BASE_C_LOCALE_H

#include "base/status.h"

#include <locale.h>

static inline pwg_status c_locale_enter(locale_t *hosts) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    PWG_CHECK(plain, PWG_ERR_MEMORY, "out of memory");
    *hosts = uselocale(plain);
    return PWG_OK;
}

static inline void c_locale_leave(locale_t hosts) {
    freelocale(uselocale(hosts));
}

#endif
