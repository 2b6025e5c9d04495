/* The runtime joins every thread to COM, which this program never uses. Loading ole32.dll for that brings in the window system, and took
 * a third of a short run under Wine. These answer as COM does for threads of the multithreaded apartment. */
#include <windows.h>

#include <bcrypt.h>

static HRESULT join(void *reserved, DWORD model) { return S_OK; }

static void leave(void) {}

static HRESULT apartment(APTTYPE *type, APTTYPEQUALIFIER *qualifier)
{
    *type = APTTYPE_MTA;
    *qualifier = APTTYPEQUALIFIER_NONE;
    return S_OK;
}

/* Only a thread of a single-threaded apartment waits through COM. */
static HRESULT wait(void) { return E_NOTIMPL; }

/* Version 4 of RFC 9562. */
static HRESULT new_guid(GUID *guid)
{
    NTSTATUS status = BCryptGenRandom(NULL, (PUCHAR)guid, sizeof *guid, BCRYPT_USE_SYSTEM_PREFERRED_RNG);
    guid->Data3 = (guid->Data3 & 0x0FFF) | 0x4000;
    guid->Data4[0] = (guid->Data4[0] & 0x3F) | 0x80;
    return BCRYPT_SUCCESS(status) ? S_OK : E_FAIL;
}

/* An import is called by its name, or through a pointer that has a prefix to that name. */
#define STAND_IN(name, function) \
    void *const __imp_##name = function; \
    __asm__(".text\n.globl " #name "\n" #name ": jmp *__imp_" #name "(%rip)\n")

STAND_IN(CoInitializeEx, join);
STAND_IN(CoUninitialize, leave);
STAND_IN(CoGetApartmentType, apartment);
STAND_IN(CoWaitForMultipleHandles, wait);
STAND_IN(CoCreateGuid, new_guid);
