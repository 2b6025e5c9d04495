/* PREFIX/bin/fastmom where it holds no build of its own. */
#include "launch.h"

int main(int count, char **arguments) { return launch(count, arguments, NO_LEVEL); }
