// Every key at once, under the settings that share pins or timing with the key scan.
#include "board/uart_decoder.h"
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"

static void move_all_keys(Bc759xDriver *driver) {
    bc759x_watch(driver, 0);
    bc759x_set_keys(driver, keys_any(driver->closed) ? (KeySet){0} : bc759x_all_keys(driver));
}

static void wait_for_keys(Bc759xDriver *driver) {
    bc759x_wait_until(driver, driver->keys_rest_at);
}

// For as long as the reports may come. Each command turns off another LED of a full display.
static void lose_bytes(Bc759xDriver *driver) {
    enum {
        RUN = 7
    };
    const Time end = driver->keys_rest_at - 40 * MILLISECOND;
    for (unsigned i = 0; driver->now < end; i++) {
        if (i % RUN == 1) {
            script_add(driver->script, "broken");
            script_bytes(driver->script, 1);
            driver->now += UART_BITS(11);
        }
        bc759x_send_as(driver, bc759x_command(OP_SEG_OFF, i),
                       i % RUN == RUN - 1 ? MANNER_AFTER_LONE_BYTE : MANNER_AFTER_FRAME_ERROR);
    }
    bc759x_watch(driver, 1);
}

// One command ends just before each, and one inside it.
static void play_glitches(Bc759xDriver *driver, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        bc759x_send(driver, OP_WRITE_ALL, 0xFF);
        bc759x_work_keys(driver, bc759x_glitch_all_keys);
        bc759x_send_as(driver, i % 2 ? BC759X_UART_SEND_0 : bc759x_command(OP_WRITE_ALL, 0xFF),
                       MANNER_PLAIN);
        bc759x_work_keys(driver, NULL);
        wait_for_keys(driver);
    }
}

static void play_settings(Bc759xDriver *driver) {
    bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    for (unsigned switches = DISP_OFF; switches <= (DISP_OFF | BLINK_OFF); switches++) {
        bc759x_send(driver, OP_GLOBAL_CTL, switches);
        move_all_keys(driver);
        wait_for_keys(driver);
        play_glitches(driver, 2);
    }
    bc759x_send(driver, OP_GLOBAL_CTL, 0);
    bc759x_send(driver, OP_DIM_CTL, 15);
    move_all_keys(driver);
    lose_bytes(driver);
    wait_for_keys(driver);
    play_glitches(driver, 1);
    bc759x_send(driver, OP_WRITE_ALL, 0);
    move_all_keys(driver);
    wait_for_keys(driver);
    play_glitches(driver, 1);
}

// A reply has to find room in the fullest queue, and commands go on behind it.
static void play_full_queue(Bc759xDriver *driver) {
    KeySet closed = bc759x_all_keys(driver);
    keys_put(&closed, 0, false);
    for (unsigned round = 0; round < 2; round++) {
        bc759x_set_keys(driver, round ? (KeySet){0} : closed);
        bc759x_wait(driver, script_roll(driver->script, 11000, 16000) * MICROSECOND);
        bc759x_send_as(driver, BC759X_UART_SEND_0, MANNER_PLAIN);
        bc759x_paint(driver);
        bc759x_wait_until(driver, driver->keys_rest_at + 20 * MILLISECOND);
    }
}

void bc759x_write_keys(Script *script, unsigned index) {
    (void)index;
    Bc759xDriver *driver = bc759x_driver_open(script);
    bc759x_wait_ready(driver);
    play_settings(driver);
    play_full_queue(driver);
    bc759x_driver_close(driver);
}

// Lone keys and pairs of keys are otherwise played in the background of other scenarios.
bool bc759x_fill_keys(Script *script) {
    if (!bc759x_lacks_any(script, GROUP_KEYS) && !bc759x_lacks_any(script, GROUP_KEY_PAIRS)) {
        const bool lacking = bc759x_lacks_any(script, GROUP_GLITCHES) ||
                             bc759x_lacks(script, GROUP_RECOVERY, 0, MISHAP_COUNT);
        if (lacking) {
            bc759x_write_keys(script, 0);
        }
        return lacking;
    }
    Bc759xDriver *driver = bc759x_driver_open(script);
    bc759x_set_keys(driver, bc759x_all_keys(driver));
    const Time reporting = bc759x_reporting_time(driver, script->keys + 2);
    bc759x_wait_ready(driver);
    bc759x_wait(driver, reporting);
    bc759x_send_as(driver, BC759X_RESET, MANNER_PLAIN);
    bc759x_wait_ready(driver);
    bc759x_wait(driver, reporting);
    for (unsigned bit = 0; script->keys >> bit; bit++) {
        bc759x_walk_keys(driver, bit);
    }
    bc759x_finish_walk(driver);
    bc759x_work_keys(driver, NULL);
    wait_for_keys(driver);
    play_settings(driver);
    bc759x_driver_close(driver);
    return true;
}
