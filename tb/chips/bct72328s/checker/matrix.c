#include "chips/bct72328s/checker/matrix.h"

static void observe(BctMatrix *matrix, unsigned key, bool is_known, bool is_closed, Time now) {
    const uint32_t bit = 1u << key;
    const uint32_t known = is_known ? bit : 0;
    const uint32_t closed = is_closed ? bit : 0;
    if ((matrix->known & bit) != known || (matrix->closed & bit) != closed) {
        matrix->known = (matrix->known & ~bit) | known;
        matrix->closed = (matrix->closed & ~bit) | closed;
        matrix->changed[key] = now;
    }
}

void bct_matrix_take_keys(BctMatrix *matrix, uint32_t closed, Time now) {
    const uint32_t before = matrix->closed;
    for (uint32_t keys = ((closed ^ before) | ~matrix->known) & BCT_ALL_KEYS; keys;
         keys &= keys - 1) {
        const unsigned key = __builtin_ctz(keys);
        if (!(before >> key / 2 * 2 & 3)) {
            matrix->both_open[key / 2] = now;
        }
        observe(matrix, key, true, closed >> key & 1, now);
    }
}

// The chip samples somewhere in the strobe, so a K line counts only if it was still for all but the
// first quarter, which it needs to follow the strobe. In a capture it may seem to end first.
static void end_strobe(BctMatrix *matrix, const StreamInfo *stream, Time now) {
    const Time length = now - matrix->strobe_rose;
    if (stream->sample_period && length <= 2 * stream_slack(stream)) {
        return;
    }
    for (unsigned row = 0; row < 2; row++) {
        const uint32_t pin = 1u << (BCT72328S_K_SHIFT + row);
        const bool is_early = stream_unordered(stream, now - matrix->k_moved[row][0]);
        const bool is_still = matrix->k_moved[row][is_early] <= matrix->strobe_rose + length / 4;
        observe(matrix, 2 * __builtin_ctz(matrix->strobe) + row,
                is_still && !(pins_x(matrix->pins) & pin),
                ((pins_high(matrix->pins) & pin) != 0) != is_early, now);
    }
}

bool bct_shows_strobes(uint32_t pins) {
    return !(~pins & BCT72328S_SG) || (pins & BCT72328S_SG && !(~pins & BCT_GRID_PINS));
}

// Next to a grid's pulse the SG lines carry its picture. That tells of the keys as well as a strobe
// does, but only if no line that the stream lacks can be high too.
void bct_matrix_move(BctMatrix *matrix, const StreamInfo *stream, uint32_t grids, Pins pins,
                     Time now) {
    const uint32_t high = bct_segment_lines(pins.level & stream->present) & BCT_STROBE_LINES;
    const bool is_lit = bct_grid_lines(pins_low(pins)) & grids;
    const bool has_all_lines = !(~stream->present & BCT72328S_SG);
    const uint32_t strobe = !(high & (high - 1)) && !is_lit ? high : 0;
    if (strobe != matrix->strobe) {
        if (matrix->strobe && (has_all_lines || !(is_lit || matrix->follows_pulse))) {
            end_strobe(matrix, stream, now);
        }
        matrix->strobe = strobe;
        matrix->strobe_rose = now;
        matrix->follows_pulse = bct_grid_lines(pins_low(matrix->pins)) & grids;
        matrix->being_sampled = strobe ? 3u << 2 * __builtin_ctz(strobe) : 0;
    }
    for (unsigned row = 0; row < 2; row++) {
        if (pins_differ(pins, matrix->pins) >> (BCT72328S_K_SHIFT + row) & 1) {
            matrix->k_moved[row][1] = matrix->k_moved[row][0];
            matrix->k_moved[row][0] = now;
        }
    }
    matrix->pins = pins;
}
