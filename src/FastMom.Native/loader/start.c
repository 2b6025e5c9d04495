/* PREFIX/bin/fastmom on Linux, where it is linked with one build of the program and --wrap=main. It runs that build without a second
 * exec and without the dynamic loader, each of which would take an eighth of a short run. None of the build's code runs before
 * __real_main, so a processor that lacks its instructions gets as far as choosing another. */
#include "launch.h"

int __real_main(int count, char **arguments);

/* A static program cannot load MPI. */
static int loads_libraries(int count, char **arguments)
{
    for (int at = 1; at < count; at++)
        if (strcmp(arguments[at], "--cluster") == 0)
            return 1;
    return 0;
}

int __wrap_main(int count, char **arguments)
{
    int status = launch(count, arguments, loads_libraries(count, arguments) ? NO_LEVEL : FASTMOM_OWN_LEVEL);
    return status == RUN_OWN_BUILD ? __real_main(count, arguments) : status;
}
