// The list of dialects. A new one is a new file, a line here and a line in dialects.h.
#include "dialects/dialects.h"

void otsc_load_dialects(otsc_catalog *catalog) {
    static const otsc_dialect *const dialects[] = {&otsc_iiyama, &otsc_qx, &otsc_ifp, &otsc_pd};
    enum { COUNT = sizeof dialects / sizeof dialects[0] };
    _Static_assert((int)COUNT <= (int)OTSC_DIALECTS_MAX,
                   "a dialect set has a bit for each dialect");
    (void)otsc_catalog_init(catalog, dialects, COUNT);
}
