/* What a terminal can show. */
#include "cli/cli.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_WIDTH = 80 };

bool terminal_is_smart(int file) {
    const char *name = getenv("TERM");
    return isatty(file) && name && name[0] && strcmp(name, "dumb") != 0;
}

bool terminal_has_colour(int file) {
    const char *refusal = getenv("NO_COLOR");
    return terminal_is_smart(file) && !(refusal && refusal[0]);
}

int terminal_width(int file) {
    struct winsize size = {0};
    return ioctl(file, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
}
