// Under seeded random inputs, jumping from event to event gives what ticking gives.
#include "bc7591.h"
#include "bc7595.h"
#include "bct72328s.h"
#include "unit.h"

static uint32_t draw(uint64_t *seed, uint32_t limit) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*seed >> 33) % limit;
}

// STB, which is bit 1, has to stay low for many clocks if bytes are to get through.
static uint32_t next_inputs(uint64_t *seed, uint32_t inputs, bool serial) {
    const uint32_t flipped = (2u << draw(seed, 7)) & (serial && draw(seed, 20) ? ~2u : ~0u);
    return ((inputs ^ flipped) & ~BC_POR_N) | (draw(seed, 20000) != 0);
}

#define COMPARE(chip, reference_hz, serial)                                                        \
    static void chip##_agrees(uint32_t clock_hz) {                                                 \
        chip##_t ticked;                                                                           \
        chip##_t jumped;                                                                           \
        assert_true(chip##_init(&ticked, clock_hz) && chip##_init(&jumped, clock_hz));             \
        uint64_t seed = clock_hz;                                                                  \
        uint32_t inputs = 0xFF;                                                                    \
        unsigned changes = 0;                                                                      \
        for (unsigned round = 0; round < 30000; round++) {                                         \
            inputs = next_inputs(&seed, inputs, serial);                                           \
            chip##_drive(&ticked, inputs);                                                         \
            bc_outputs_t before = chip##_drive(&jumped, inputs);                                   \
            for (uint64_t left = draw(&seed, draw(&seed, 3) ? 150 : 4); left > 0;) {               \
                uint64_t cycles = chip##_run(&jumped, left);                                       \
                const bc_outputs_t after = chip##_outputs(&jumped);                                \
                changes += cycles < left;                                                          \
                for (left -= cycles; cycles > 0; cycles--) {                                       \
                    const bc_outputs_t pins = chip##_tick(&ticked, inputs);                        \
                    assert_memory_equal(&pins, cycles == 1 ? &after : &before, sizeof pins);       \
                }                                                                                  \
                before = after;                                                                    \
            }                                                                                      \
        }                                                                                          \
        assert_true(changes > 500);                                                                \
    }                                                                                              \
    TEST(chip) {                                                                                   \
        chip##_agrees(reference_hz);                                                               \
        chip##_agrees((reference_hz) + 123457);                                                    \
    }

COMPARE(bc7591, BC7591_REFERENCE_HZ, false)
COMPARE(bc7595, BC7595_REFERENCE_HZ, false)
COMPARE(bct72328s, BCT72328S_REFERENCE_HZ, true)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bc7591),
        cmocka_unit_test(bc7595),
        cmocka_unit_test(bct72328s),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
