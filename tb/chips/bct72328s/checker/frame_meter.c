#include "chips/bct72328s/checker/frame_meter.h"

bool bct_frame_meter_fall(BctFrameMeter *meter, const BctState *state, unsigned grid, Time now) {
    BctGridPeriods *periods = &meter->grids[grid];
    const bool undisturbed = periods->fell > state->timing_changed &&
                             !(state->changing & BCT_TIMING_FIELDS) &&
                             state->fields[BCT_FIELD_WILD].now == BCT_NO;
    const Time period = undisturbed ? now - periods->fell : 0;
    const Time slack = period / 100 + 2 * stream_slack(state->stream);
    const bool repeats =
        period && period + slack >= periods->period && period <= periods->period + slack;
    if (!repeats) {
        periods->run_start = periods->fell;
        periods->run_length = 0;
    }
    periods->run_length++;
    periods->period = period;
    periods->fell = now;
    if (!repeats || period + slack < meter->longest) {
        return false;
    }
    if (period > meter->longest + slack || periods->run_length > meter->mean_of) {
        meter->mean_of = periods->run_length;
        meter->mean = (now - periods->run_start + meter->mean_of / 2) / meter->mean_of;
    }
    if (period <= meter->longest) {
        return false;
    }
    meter->longest = period;
    return true;
}
