#include "monitor/bct72328s_monitor.h"

#include "monitor/bct72328s_light.h"
#include "monitor/serial_decoder.h"

typedef struct {
    Monitor monitor;
    MonitorSetup setup;
    SerialDecoder serial;
    Light light;
    Pins pins;
    Time gr1_fell;
} Watch;

static Monitor *open_watch(const MonitorSetup *setup) {
    Watch *watch = allocate(sizeof *watch);
    watch->setup = *setup;
    watch->light.listener = setup->listener;
    serial_start(&watch->serial, setup, (Pins){0});
    return &watch->monitor;
}

static void take_sample(Monitor *monitor, const Sample *sample) {
    Watch *watch = (Watch *)monitor;
    const Transfer *transfer = &watch->serial.transfer;
    if (pins_low(sample->pins) & BCT72328S_POR_N) {
        serial_start(&watch->serial, &watch->setup, sample->pins);
        light_set_role(&watch->light, false);
    }
    const unsigned news =
        serial_step(&watch->serial, sample, !(pins_low(watch->pins) & BCT72328S_DOUT));
    if (news & SERIAL_HOST_BYTE && transfer->count == 1 && transfer->shift < 0x40) {
        light_set_role(&watch->light, (transfer->shift & 3) == BCT72328S_11X6);
    }
    if (grid_lines(pins_low(sample->pins) & ~pins_low(watch->pins)) & 1) {
        monitor->frame = watch->gr1_fell ? sample->time - watch->gr1_fell : 0;
        watch->gr1_fell = sample->time;
    }
    light_step(&watch->light, sample);
    watch->pins = sample->pins;
}

static void finish(Monitor *monitor) {
    (void)monitor;
}

const MonitorKind bct72328s_monitor = {NULL, 0, open_watch, take_sample, finish};
