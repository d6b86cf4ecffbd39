// Splits a file of tab-separated values.
#include "vectors.h"

#include "support/unit.h"

#include <stdio.h>
#include <string.h>

enum { COLUMNS_MAX = 8, LINE_SIZE = 1024 };

size_t for_each_vector(const char *name, void (*check)(char *const *columns)) {
    char line[LINE_SIZE];
    snprintf(line, sizeof line, "tests/vectors/%s", name);
    FILE *file = fopen(line, "r");
    assert_non_null(file);
    size_t rows = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *columns[COLUMNS_MAX];
        char *rest = line;
        for (size_t i = 0; i < COLUMNS_MAX; i++) {
            columns[i] = strsep(&rest, "\t\n");
        }
        if (line[0] != '#' && rows++ > 0) {
            check(columns);
        }
    }
    fclose(file);
    return rows - 1;
}
