// What must not outlive the program, however it ends: at exit, or on SIGINT, SIGTERM, SIGHUP or
// SIGPIPE. Children are stopped first, and paths are removed after.
#ifndef BCSIM_UTIL_CLEANUP_H
#define BCSIM_UTIL_CLEANUP_H

#include <sys/types.h>

// A file, a symbolic link, or a folder with all that is in it.
void cleanup_add_path(const char *path);
void cleanup_remove_path_now(const char *path);

// Forks a child that leads its own process group and starts with nothing to clean up. The group
// is stopped with the program, unless cleanup_forget_child is called once it has been waited for.
pid_t cleanup_fork(void);
void cleanup_forget_child(pid_t child);
// Ends the child's group, by force if it doesn't go when asked, then waits for it and forgets it.
void cleanup_stop_child(pid_t child);

// One function to call before all that, or NULL. It must be safe in a signal handler.
void cleanup_set_hook(void (*hook)(void));

#endif
