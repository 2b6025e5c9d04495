/* Tests an installed libfastmom. scripts/test-install.sh builds and runs it:
 *
 *     cc *.c $(pkg-config --cflags --libs fastmom) -lm -pthread -o test && ./test [LEVEL]
 */
#include "expect.h"

_Atomic int checks, failures;

int main(int count, char **arguments)
{
    EXPECT(strcmp(fastmom_last_error(), "") == 0);
    EXPECT(count < 2 || strcmp(fastmom_simd_level(), arguments[1]) == 0);
    test_physics();
    test_misuse();
    test_batches();
    test_hosting();
    printf("libfastmom %s, %s: %d checks, %d failed\n", fastmom_version(), fastmom_simd_level(), checks, failures);
    return failures > 0;
}
