/* hold.exe r|w FILE MILLISECONDS COMMAND: runs the command while the file is open, as a viewer or a virus scanner has it. With r others
 * may only read it, and with w also write it. */
#include <stdlib.h>
#include <windows.h>

int wmain(int count, wchar_t **words)
{
    STARTUPINFOW start = {.cb = sizeof start};
    PROCESS_INFORMATION child;
    DWORD status;
    if (count != 5)
        return 100;

    DWORD sharing = FILE_SHARE_READ | (words[1][0] == L'w' ? FILE_SHARE_WRITE : 0);
    HANDLE file = CreateFileW(words[2], GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE || !CreateProcessW(NULL, words[4], NULL, NULL, TRUE, 0, NULL, NULL, &start, &child))
        return 101;

    WaitForSingleObject(child.hProcess, _wtoi(words[3]));
    CloseHandle(file);
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return status;
}
