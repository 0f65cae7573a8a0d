/* Tells the caller's callback of a warning. On any other thread this does nothing. */
#ifndef PWG_BASE_WARNING_H
#define PWG_BASE_WARNING_H

#include "polywg/warning.h"

/* NULL is no warning. */
void warning_report(const char *message);

#endif
