// How many processes can run at once, within the CPU affinity and the cgroup's quota that a batch
// system or container has set.
#ifndef BCSIM_UTIL_CORES_H
#define BCSIM_UTIL_CORES_H

unsigned usable_cores(void);

#endif
