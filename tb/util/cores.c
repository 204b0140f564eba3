#define _GNU_SOURCE // for sched_getaffinity
#include "util/cores.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// The file has a quota and a period, or "max" for no quota.
static unsigned long quota_in_cores(void) {
    char text[64] = "";
    FILE *stream = fopen("/sys/fs/cgroup/cpu.max", "re");
    if (stream) {
        (void)!fgets(text, sizeof text, stream);
        fclose(stream);
    }
    char *rest = NULL;
    const unsigned long quota = strtoul(text, &rest, 10);
    const unsigned long period = strtoul(rest, NULL, 10);
    return quota && period ? (quota + period - 1) / period : ULONG_MAX;
}

unsigned usable_cores(void) {
    cpu_set_t allowed;
    const long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    const unsigned long quota = quota_in_cores();
    return cores < 1 ? 1 : (unsigned)((unsigned long)cores < quota ? (unsigned long)cores : quota);
}
