// The dialects that otscope knows.
#ifndef OTSC_DIALECTS_DIALECTS_H
#define OTSC_DIALECTS_DIALECTS_H

#include "core/table/catalog.h"

extern const otsc_dialect otsc_iiyama;
extern const otsc_dialect otsc_qx;
extern const otsc_dialect otsc_ifp;
extern const otsc_dialect otsc_pd;

// Fills a catalog with all of them, in that order.
void otsc_load_dialects(otsc_catalog *catalog);

#endif
