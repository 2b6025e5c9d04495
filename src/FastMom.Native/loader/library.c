/* PREFIX/lib/libfastmom.so: loads the best build of the engine for this processor, and passes every call on to it. */
#define _GNU_SOURCE
#include "fastmom.h"
#include "level.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>

/* The engine's functions. forward.awk writes forward.inc from the header, with a FORWARD line for each that returns a status. */
static struct {
#define FORWARD(name, parameters, arguments) fastmom_status(*name) parameters;
#include "forward.inc"
#undef FORWARD
    const char *(*fastmom_last_error)(void);
    const char *(*fastmom_simd_level)(void);
} engine;

/* Why no call can be served, or empty. */
static char fault[MESSAGE_SIZE] = "libfastmom was called before it was initialised";
static atomic_bool started;

/* The engine's runtime starts its threads at the first call. A child of fork() lacks them, and could wait for them for ever. */
static void refuse_in_child(void)
{
    if (started)
        strcpy(fault, "this process was forked after its parent had used FastMom; fork before the first call, or spawn the workers");
}

static void *symbol(void *library, const char *name)
{
    void *address = dlsym(library, name);
    if (!address)
        snprintf(fault, sizeof fault, "the engine lacks %s, so it is not of this library's version; install FastMom again", name);
    return address;
}

__attribute__((constructor)) static void load(void)
{
    static char self[PATH_MAX], path[PATH_MAX];
    Dl_info found;
    if (!dladdr(fault, &found) || !realpath(found.dli_fname, self)) {
        strcpy(fault, "libfastmom cannot tell where it is installed; load it by its full path");
        return;
    }
    int level;
    if (find_build(self, "engine.so", &level, path, fault) != FOUND)
        return;

    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        snprintf(fault, sizeof fault, "the engine cannot be loaded: %s", dlerror());
        return;
    }

    fault[0] = '\0';
#define FORWARD(name, parameters, arguments) *(void **)&engine.name = symbol(library, #name);
#include "forward.inc"
    FORWARD(fastmom_last_error, , )
    FORWARD(fastmom_simd_level, , )
#undef FORWARD
    pthread_atfork(NULL, NULL, refuse_in_child);
}

static int enter(void)
{
    if (!started)
        started = 1;
    return fault[0] == '\0';
}

#define FORWARD(name, parameters, arguments) \
    fastmom_status name parameters { return enter() ? engine.name arguments : FASTMOM_UNAVAILABLE; }
#include "forward.inc"

const char *fastmom_version(void) { return FASTMOM_BUILD_VERSION; }

const char *fastmom_simd_level(void) { return enter() ? engine.fastmom_simd_level() : "none"; }

const char *fastmom_last_error(void) { return enter() ? engine.fastmom_last_error() : fault; }
