/* The entry point of fastmom.exe, which holds a build of the program for each SIMD level and one .NET runtime. Every function that the
 * runtime calls in the program is a jump by fastmom_level, which scripts/build-windows.sh writes. */
#include "level.h"

#include <windows.h>

/* None of a build's code runs before this is set. */
int fastmom_level;

/* The runtime's bootstrapper, and the C library's command line. */
int wmain(int count, wchar_t **arguments);
int _configure_wide_argv(int mode);
void run_initialisers(void);

/* The first function of the program to run, which the jumps know by another name. */
void start_modules(void *image, void **modules, int count, void *functions, int function_count);

/* The linker lists the builds in the order of their levels, with zeros between them. The runtime is told of the chosen one alone. */
void InitializeModules(void *image, void **modules, int count, void *functions, int function_count)
{
    for (int at = 0, level = BASELINE; at < count; at++)
        if (modules[at] && level++ == fastmom_level)
            start_modules(image, &modules[at], 1, functions, function_count);
}

void fastmom_start(void)
{
    enum { WITHOUT_WILDCARDS = 1 };
    char message[MESSAGE_SIZE];
    fastmom_level = highest_level(message);
    if (fastmom_level == NO_LEVEL) {
        fprintf(stderr, "fastmom: %s\n", message);
        exit(2);
    }

    _configure_wide_argv(WITHOUT_WILDCARDS);
    run_initialisers();
    exit(wmain(__argc, __wargv));
}
