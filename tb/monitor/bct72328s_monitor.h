// The monitor of BCT72328S. docs/rules.md says how each rule is measured.
#ifndef BCSIM_MONITOR_BCT72328S_MONITOR_H
#define BCSIM_MONITOR_BCT72328S_MONITOR_H

#include "monitor/monitor.h"

extern const MonitorKind bct72328s_monitor;

#endif
