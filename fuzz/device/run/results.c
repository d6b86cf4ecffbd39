// What a campaign has done.
#include "device/run/results.h"

#include "base/memory.h"

#include <stdlib.h>

defect *results_add(results *self, const defect *found) {
    self->defects = must_resize(self->defects, self->defect_count + 1, sizeof *self->defects);
    self->defects[self->defect_count] = *found;
    return &self->defects[self->defect_count++];
}

family_tally results_total(const results *self) {
    family_tally total = {0};
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        total.run += self->families[i].run;
        total.failed += self->families[i].failed;
        total.skipped += self->families[i].skipped;
    }
    return total;
}

size_t results_confirmed(const results *self) {
    size_t count = 0;
    for (size_t i = 0; i < self->defect_count; i++) {
        count += !self->defects[i].unconfirmed;
    }
    return count;
}

void results_free(results *self) {
    for (size_t i = 0; i < self->defect_count; i++) {
        defect_free(&self->defects[i]);
    }
    free(self->defects);
}
