// What the screen shows: the port, the panel, the keys, the log and the help.
#ifndef BCSIM_LIVE_DASHBOARD_H
#define BCSIM_LIVE_DASHBOARD_H

#include "live/live_bench.h"
#include "live/port.h"
#include "outputs/panel/text.h"

typedef struct {
    LiveBench *live_bench;
    const SerialPort *port;
    const char *engine; // "the model"
    double speed;       // 0 if it keeps up with real time
    unsigned cursor;
    TextStyle style;
} Dashboard;

void dashboard_draw(const Dashboard *dashboard, Canvas *canvas);

#endif
