// The datasheet level for BC7591 and BC7595. docs/rules.md says how each rule is measured.
#ifndef BCSIM_MONITOR_BC759X_MONITOR_H
#define BCSIM_MONITOR_BC759X_MONITOR_H

#include "monitor/monitor.h"

extern const MonitorKind bc7591_monitor;
extern const MonitorKind bc7595_monitor;

#endif
