// Reads the built-in dialect files.
#include "dialects/dialects.h"

#include <assert.h>

// iiyama, qx, ifp and pd. More candidates would blur what is said of their traffic.
enum { USUAL_COUNT = 4 };

void otsc_load_dialects(otsc_catalog *catalog) {
    otsc_catalog_clear(catalog);
    otsc_memory memory = {(unsigned char *)catalog->built_in, sizeof catalog->built_in};
    for (const otsc_dialect_file *file = otsc_built_in_files; file->bytes != NULL; file++) {
        otsc_dialect_error error;
        // For the line and the cause, load a copy under another name with --dialect-file.
        const bool is_sound = otsc_dialect_read(catalog, &memory, file, &error);
        assert(is_sound);
        (void)is_sound;
    }
    catalog->usual = otsc_set_of(USUAL_COUNT) - 1;
}
