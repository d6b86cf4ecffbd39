// Runs a harness on files and folders of files, with any compiler and no libFuzzer.
#include "harness.h"

#include "base/memory.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static size_t replayed;

static int replay(const char *path, const struct stat *status, int type) {
    if (type != FTW_F) {
        return 0;
    }
    // Exactly as large as the input, so that ASan sees a read past its end.
    const size_t size = (size_t)status->st_size;
    uint8_t *data = must_allocate(size, 1);
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL && fread(data, 1, size, file) == size);
    fclose(file);
    fprintf(stderr, "%s\n", path);
    LLVMFuzzerTestOneInput(data, size);
    free(data);
    replayed++;
    return 0;
}

int main(int argc, char **argv) {
    all_have_turns = true;
    for (int i = 1; i < argc; i++) {
        // Only a harness that has failed before has a folder of regressions.
        REQUIRE(ftw(argv[i], replay, 8) == 0 || (i > 1 && errno == ENOENT));
    }
    REQUIRE(replayed > 0);
    return 0;
}
