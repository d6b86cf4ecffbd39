// A defect with the case that shows it.
#include "device/judge/defect.h"

#include <stdlib.h>

void defect_free(defect *self) {
    script_free(&self->steps);
    free(self->path);
    *self = (defect){0};
}
