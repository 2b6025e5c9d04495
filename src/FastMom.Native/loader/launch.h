/* What PREFIX/bin/fastmom does first: it becomes the best build of the program for this processor. */
#ifndef FASTMOM_LAUNCH_H
#define FASTMOM_LAUNCH_H

#include "level.h"

#include <errno.h>
#include <sys/resource.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

enum { RUN_OWN_BUILD = -1 };

/* The path of this program with every link resolved. */
static int find_self(const char *invoked_as, char self[PATH_MAX])
{
#ifdef __APPLE__
    char linked[PATH_MAX];
    uint32_t size = sizeof linked;
    if (_NSGetExecutablePath(linked, &size) == 0)
        return realpath(linked, self) != NULL;
#else
    ssize_t length = readlink("/proc/self/exe", self, PATH_MAX - 1);
    if (length > 0) {
        self[length] = '\0';
        return 1;
    }
#endif
    return invoked_as && strchr(invoked_as, '/') && realpath(invoked_as, self);
}

/* The cap on address space (ulimit -v), or RLIM_INFINITY. */
static rlim_t address_cap(void)
{
    struct rlimit cap;
    return getrlimit(RLIMIT_AS, &cap) == 0 ? cap.rlim_cur : RLIM_INFINITY;
}

/* Readies the runtime for such a cap. The C library reads its setting only as a program starts, so an exec must follow. */
static void fit_address_cap(void)
{
    /* Without its background mode, .NET 10's collector faults at the end of its range where it should report a lack of memory. */
    setenv("DOTNET_gcConcurrent", "1", 0);
    /* These would reserve 32 MiB for each large array, and 64 MiB for each thread. */
    setenv("DOTNET_GCRegionSize", "100000", 0);
    setenv("MALLOC_ARENA_MAX", "1", 0);
}

/* Returns RUN_OWN_BUILD where the build that the caller holds will do, or the exit status of a failure. Otherwise it does not return. */
static int launch(int count, char **arguments, int own_level)
{
    const rlim_t least_cap = 128 << 20;
    char self[PATH_MAX], path[PATH_MAX], message[MESSAGE_SIZE];
    if (!find_self(count > 0 ? arguments[0] : NULL, self)) {
        fputs("fastmom: cannot tell where it is installed; mount /proc, or run it by its full path\n", stderr);
        return 1;
    }

    int level;
    enum search search = find_build(self, "fastmom", &level, path, message);
    if (search != FOUND) {
        fprintf(stderr, "fastmom: %s\n", message);
        return search == BAD_SETTING ? 2 : 1;
    }

    rlim_t cap = address_cap();
    if (cap < least_cap) {
        fputs("fastmom: the cap on memory is too low to start; allow at least 128 MiB (ulimit -v)\n", stderr);
        return 1;
    }

    if (cap != RLIM_INFINITY)
        fit_address_cap();
    else if (level == own_level)
        return RUN_OWN_BUILD;
    execv(path, arguments);
    fprintf(stderr, "fastmom: cannot run %s: %s\n", path, strerror(errno));
    return 1;
}

#endif
