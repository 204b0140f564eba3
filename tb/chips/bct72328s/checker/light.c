#include "chips/bct72328s/checker/light.h"

void bct_light_set_role(BctLight *light, bool is_segment) {
    light->role_has_begun &= light->is_segment == is_segment;
    light->is_segment = is_segment;
    light->role_is_known = true;
}

// The chip takes a new mode some time after the host sent it. Until a pulse shows that it has, an
// idle GR7 would pass for a lit SG11 and a dark SG11 for a pulse, so the pin counts as neither.
static void follow_role(BctLight *light, uint32_t low_grids) {
    const uint32_t fallen = low_grids & ~light->low_grids;
    light->low_grids = low_grids;
    if (!light->role_is_known && low_grids & BCT_GR7 && low_grids != BCT_GR7) {
        light->is_segment = true;
    }
    if (light->is_segment ? fallen & ~BCT_GR7 : fallen == BCT_GR7 && low_grids == BCT_GR7) {
        light->role_has_begun = true;
    }
}

void bct_light_step(BctLight *light, const Sample *sample) {
    uint32_t digits = bct_grid_lines(pins_low(sample->pins));
    uint32_t segments = bct_high_segments(sample->pins);
    follow_role(light, digits);
    if (light->is_segment || !light->role_has_begun) {
        digits &= ~BCT_GR7;
    }
    if (!light->is_segment || !light->role_has_begun) {
        segments &= ~BCT_SG11;
    }
    if (digits == light->digits && (!digits || segments == light->segments)) {
        return;
    }
    light->digits = digits;
    light->segments = segments;
    if (light->listener.hear) {
        light->listener.hear(light->listener.context, &(Event){.kind = EVENT_LIGHT,
                                                               .start = sample->time,
                                                               .time = sample->time,
                                                               .value = segments,
                                                               .digits = digits,
                                                               .line = sample->line});
    }
}
