#include "board/camera.h"
#include "tests/chips.h"
#include "tests/unit.h"

#define SLOT MILLISECOND

static void light(Camera *camera, Time time, uint32_t digits, uint32_t segments) {
    camera_light(camera,
                 &(Event){.kind = EVENT_LIGHT, .time = time, .digits = digits, .value = segments});
}

// Scans downward, each digit lit for half its slot with the number of its frame, after a ghost.
static Picture photograph(Time start, uint32_t scanned, Time ghost) {
    static Camera camera;
    camera = (Camera){.frame = 8 * SLOT};
    for (Time slot = 0; slot * SLOT < start + camera_span(camera.frame); slot++) {
        const uint32_t digit = 0x80u >> slot % 8 & scanned;
        if (slot * SLOT == start) {
            camera_start(&camera, start);
        }
        light(&camera, slot * SLOT, digit, 0x100);
        light(&camera, slot * SLOT + ghost, digit, (uint32_t)(slot + 1) / 8);
        light(&camera, slot * SLOT + ghost + SLOT / 2, 0, 0);
    }
    camera_advance(&camera, start + camera_span(camera.frame));
    assert_true(camera.has_shot);
    return exposure_picture(&camera.shot, &chip_bc7591, chip_bc7591.boards, false);
}

TEST(takes_the_next_whole_frame) {
    for (Time slot = 7; slot < 15; slot++) {
        const Picture picture = photograph(slot * SLOT, 0xFF, 0);
        for (unsigned digit = 0; digit < 8; digit++) {
            assert_int_equal(picture.lit[digit], 2);
        }
        assert_true(picture.duty == 1.0 / 16);
    }
}

TEST(sees_a_strong_ghost_and_not_a_faint_one) {
    assert_int_equal(photograph(8 * SLOT, 0xFF, SLOT / 50).lit[8], 0);
    assert_int_equal(photograph(8 * SLOT, 0xFF, SLOT / 4).lit[8], 1);
}

TEST(needs_no_digit_0) {
    const Picture picture = photograph(8 * SLOT, 0x08, 0);
    assert_int_equal(picture.lit[3], 2);
    assert_int_equal(picture.lit[0], 0);
}

TEST(a_rolling_camera_jumps_over_silence) {
    static Camera camera = {.frame = 8 * SLOT, .rolling = true};
    const Time years = (Time)1 << 60;
    camera_start(&camera, 0);
    light(&camera, SLOT, 0x04, 0x21);
    camera_advance(&camera, years);
    assert_in_range(camera.shot.until, years - 9 * SLOT, years);
    assert_int_equal(camera.shot.led_on[2][5], 8480 * MICROSECOND);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_the_next_whole_frame),
        cmocka_unit_test(sees_a_strong_ghost_and_not_a_faint_one),
        cmocka_unit_test(needs_no_digit_0),
        cmocka_unit_test(a_rolling_camera_jumps_over_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
