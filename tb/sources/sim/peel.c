#include "sources/sim/peel.h"

#include <stdlib.h>
#include <string.h>

#include "util/memory.h"
#include "util/units.h"

enum {
    PEELED_TURNS = 2
};

// Whether the body would mean something else outside its loop, or in several copies.
static bool is_tied_to_loop(const char *body) {
    return strstr(body, "break") || strstr(body, "continue") || strstr(body, "goto") ||
           strstr(body, "static");
}

static char *peel(const char *code, const char *condition) {
    const char *loop = strstr(code, format_label(" while (%s) {\n", condition).text);
    if (!loop) {
        return copy_string(code);
    }
    const char *line = loop;
    while (line > code && line[-1] == ' ') {
        line--;
    }
    const char *start = strchr(loop, '{');
    const char *end = strstr(start, format_label("\n%.*s }\n", (int)(loop - line), line).text);
    if (!end || line == code || line[-1] != '\n') {
        return copy_string(code);
    }
    char *body = format_string("%.*s}", (int)(strchr(end, '}') - start), start);
    Buffer peeled = {0};
    buffer_add(&peeled, "%.*s", (int)(loop - code), code);
    for (int turn = 0; turn < PEELED_TURNS && !is_tied_to_loop(body); turn++) {
        buffer_add(&peeled, " if (%s) %s\n%.*s", condition, body, (int)(loop - line), line);
    }
    buffer_add(&peeled, "%s", loop);
    free(body);
    return peeled.text;
}

// Later versions of Verilator have leaner loops, which are left alone.
char *peel_scheduler_loops(const char *code) {
    char *inner = peel(code, "vlSelf->__VactContinue");
    char *both = peel(inner, "__VnbaContinue");
    free(inner);
    return both;
}
