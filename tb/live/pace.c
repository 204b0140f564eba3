#include "live/pace.h"

// A slow simulator comes back this often, for the screen and the keyboard.
#define LONGEST_STEP (40 * MILLISECOND)
// More than this is never made up: the board was suspended, or is too slow.
#define MOST_OWED (250 * MILLISECOND)

enum {
    QUIET_FRAMES = 3,
    BUSY_SLEEP_MS = 2,
    QUIET_SLEEP_MS = 20
};

// The idle time that a byte may be given unseen: one sleep, and the lateness of waking from it.
#define TRUSTED_GAP ((BUSY_SLEEP_MS + 1) * MILLISECOND)

static bool is_quiet(const Pace *pace, Time now) {
    return now - pace->sent_at >= QUIET_FRAMES * pace->frame;
}

static Time step_toward(const Pace *pace, Time wall, Time now, Time most) {
    const Time until = earlier(wall - pace->offset, now + earlier(most, LONGEST_STEP));
    return until > now ? until : now;
}

void pace_begin(Pace *pace, Time frame, Time wall, Time now) {
    *pace = (Pace){.frame = frame, .seen_idle = true, .speed = 1};
    pace_resume(pace, wall, now);
}

void pace_resume(Pace *pace, Time wall, Time now) {
    pace->offset = wall - now;
    pace->window_wall = wall;
    pace->window_now = now;
}

bool pace_is_due(Pace *pace, Time wall, Time now) {
    if (wall - pace->offset > now + MOST_OWED) {
        pace->offset = wall - now - MOST_OWED;
    }
    const Time window = wall - pace->window_wall;
    if (window >= SECOND) {
        pace->speed = (double)(now - pace->window_now) / (double)window;
        pace->window_wall = wall;
        pace->window_now = now;
    }
    return wall - pace->offset >= now;
}

Time pace_idle(Pace *pace, Time wall, Time now) {
    pace->seen_idle = true;
    if (is_quiet(pace, now)) {
        return step_toward(pace, wall, now, TIME_NEVER);
    }
    const Time seen_until = pace->sent_at + (wall - pace->read_at);
    return step_toward(pace, wall, now, seen_until > now ? seen_until - now : 0);
}

Time pace_byte(Pace *pace, Time wall, Time now) {
    const Time gap = !pace->seen_idle ? 0 : is_quiet(pace, now) ? TIME_NEVER : TRUSTED_GAP;
    pace->sent_at = step_toward(pace, wall, now, gap);
    pace->read_at = wall;
    pace->seen_idle = false;
    return pace->sent_at;
}

int pace_sleep_ms(const Pace *pace, Time wall, Time now) {
    const Time due = wall - pace->offset;
    if (!pace->seen_idle) {
        return due < now;
    }
    if (!is_quiet(pace, now)) {
        return BUSY_SLEEP_MS;
    }
    return due > now + QUIET_SLEEP_MS * MILLISECOND ? 0 : QUIET_SLEEP_MS;
}
