/* PREFIX/bin/fastmom: becomes the best build of the program for this processor. */
#include "level.h"

#include <errno.h>
#include <sys/resource.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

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

/* Readies the runtime for a cap on address space (ulimit -v), if there is one. Returns 0 where it could not even start. */
static int fit_address_space(void)
{
    const rlim_t least = 128 << 20;
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY)
        return 1;
    /* Without its background mode, .NET 10's collector faults at the end of its range where it should report a lack of memory. */
    setenv("DOTNET_gcConcurrent", "1", 0);
    /* These would reserve 32 MiB for each large array, and 64 MiB for each thread. */
    setenv("DOTNET_GCRegionSize", "100000", 0);
    setenv("MALLOC_ARENA_MAX", "1", 0);
    return cap.rlim_cur >= least;
}

int main(int count, char **arguments)
{
    static char self[PATH_MAX], path[PATH_MAX], message[MESSAGE_SIZE];
    if (!find_self(count > 0 ? arguments[0] : NULL, self)) {
        fputs("fastmom: cannot tell where it is installed; mount /proc, or run it by its full path\n", stderr);
        return 1;
    }

    enum search search = find_build(self, "fastmom", path, message);
    if (search != FOUND) {
        fprintf(stderr, "fastmom: %s\n", message);
        return search == BAD_SETTING ? 2 : 1;
    }

    if (!fit_address_space()) {
        fputs("fastmom: the cap on memory is too low to start; allow at least 128 MiB (ulimit -v)\n", stderr);
        return 1;
    }
    execv(path, arguments);
    fprintf(stderr, "fastmom: cannot run %s: %s\n", path, strerror(errno));
    return 1;
}
