#include "run/progress.h"

#include "util/terminal.h"

#define FIRST_SHOWN 0.5
#define FIRST_ESTIMATE 2.0
#define FIRST_LOGGED 20.0
#define LOGGED_EVERY 60.0

Progress progress_begin(void) {
    return (Progress){seconds_now(), FIRST_LOGGED};
}

static Label time_left(double elapsed, double share) {
    if (elapsed < FIRST_ESTIMATE || share <= 0 || share >= 1) {
        return (Label){""};
    }
    const double left = elapsed * (1 - share) / share;
    return left < 100    ? format_label(", about %.0f s left", left + 0.5)
           : left < 6000 ? format_label(", about %.0f min left", left / 60)
                         : format_label(", about %.1f h left", left / 3600);
}

void progress_tell(Progress *progress, const char *doing, double share) {
    const double elapsed = seconds_now() - progress->began;
    const int percent = share < 1 ? (int)(100 * share) : 99;
    if (is_terminal(stderr) && elapsed > FIRST_SHOWN) {
        progress_show("%d%%%s: %s", percent, time_left(elapsed, share).text, doing);
    } else if (elapsed > progress->next_logged) {
        progress->next_logged = elapsed + LOGGED_EVERY;
        fprintf(stderr, "%d%% done%s\n", percent, time_left(elapsed, share).text);
    }
}
