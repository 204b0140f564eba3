// Every key at once, under the settings that share pins or timing with the key scan.
#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/generators.h"

static void move_all_keys(Bc759xDriver *driver) {
    bc759x_watch(driver, 0);
    bc759x_set_keys(driver, keys_any(driver->closed) ? (KeySet){0} : bc759x_all_keys(driver));
    bc759x_wait_until(driver, driver->keys_rest_at);
}

static void play_settings(Bc759xDriver *driver) {
    bc759x_send(driver, OP_WRITE_ALL, 0xFF);
    bc759x_send(driver, OP_GLOBAL_CTL, DISP_OFF);
    move_all_keys(driver);
    move_all_keys(driver);
    bc759x_send(driver, OP_GLOBAL_CTL, 0);
    bc759x_send(driver, OP_DIM_CTL, 15);
    move_all_keys(driver);
    bc759x_send(driver, OP_WRITE_ALL, 0);
    move_all_keys(driver);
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
        return false;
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
    bc759x_work_keys(driver, NULL);
    play_settings(driver);
    bc759x_driver_close(driver);
    return true;
}
