/* What code from Microsoft's C++ compiler, such as the .NET runtime, expects of Visual C++'s static libraries, which exist on Windows
 * only. The rest comes from the Universal C Runtime, a part of Windows. The linker sorts sections of one name by what follows the $. */
#include <stdint.h>
#include <stdlib.h>
#include <windows.h>

#define IN_SECTION(name) __attribute__((section(name), used))
#define MANGLED(name) __asm__("\"" name "\"")

typedef void (*initialiser)(void);
void _initterm(const initialiser *first, const initialiser *end);
int _crt_atexit(initialiser function);

/* Constructors of global objects lie between the first two marks, and those of thread-local ones between the other two. */
IN_SECTION(".CRT$XCA") static const initialiser first_global = NULL;
IN_SECTION(".CRT$XCZ") static const initialiser last_global = NULL;
IN_SECTION(".CRT$XDA") static const initialiser first_local = NULL;
IN_SECTION(".CRT$XDZ") static const initialiser last_local = NULL;

void NTAPI __dyn_tls_init(void *image, DWORD reason, void *reserved)
{
    if (reason == DLL_THREAD_ATTACH)
        _initterm(&first_local, &last_local);
}

/* Every thread is initialised as it starts, so the flag that would ask for it later is set from the beginning. */
IN_SECTION(".tls$") char __tls_guard = 1;
void __dyn_tls_on_demand_init(void) {}

IN_SECTION(".tls") static char first_of_thread;
IN_SECTION(".tls$ZZZ") static char last_of_thread;
static const PIMAGE_TLS_CALLBACK thread_callbacks[] = {__dyn_tls_init, NULL};
ULONG _tls_index;
const IMAGE_TLS_DIRECTORY64 _tls_used = {
    (ULONGLONG)&first_of_thread, (ULONGLONG)&last_of_thread, (ULONGLONG)&_tls_index, (ULONGLONG)thread_callbacks};

/* The guard against overrun stack buffers. The compiler counts on its check to keep every register but RCX. */
uintptr_t __security_cookie;
void __report_rangecheckfailure(void) { __builtin_trap(); }
EXCEPTION_DISPOSITION __GSHandlerCheck(void) { return ExceptionContinueSearch; }
__asm__(".text\n"
        ".globl __security_check_cookie\n"
        "__security_check_cookie: cmp __security_cookie(%rip), %rcx; jne 1f; ret; 1: ud2\n");

/* Without control-flow guard, a checked indirect call is a plain one. Its target is in RAX. */
__asm__(".text\n"
        "call_rax: jmp *%rax\n"
        ".section .rdata,\"dr\"\n"
        ".balign 8\n"
        ".globl __guard_dispatch_icall_fptr\n"
        "__guard_dispatch_icall_fptr: .quad call_rax\n"
        ".text\n");

/* The operators new(std::nothrow) and delete. */
const char nothrow MANGLED("?nothrow@std@@3Unothrow_t@1@B") = 0;
void *new_one(size_t bytes) MANGLED("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_array(size_t bytes) MANGLED("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_one(void *memory) MANGLED("??3@YAXPEAX_K@Z");
void delete_array(void *memory) MANGLED("??_V@YAXPEAX@Z");
void *new_one(size_t bytes) { return malloc(bytes); }
void *new_array(size_t bytes) { return malloc(bytes); }
void delete_one(void *memory) { free(memory); }
void delete_array(void *memory) { free(memory); }

int _fltused;

int atexit(initialiser function) { return _crt_atexit(function); }

void run_initialisers(void)
{
    __security_cookie = (__builtin_ia32_rdtsc() ^ (uintptr_t)__builtin_frame_address(0)) & 0xFFFFFFFFFFFF;
    _initterm(&first_global, &last_global);
    __dyn_tls_init(NULL, DLL_THREAD_ATTACH, NULL);
}
