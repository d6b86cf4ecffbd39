// Whether a display is of any family that we know, and what its refusals add to that.
#ifndef OTSC_CORE_LIKENESS_H
#define OTSC_CORE_LIKENESS_H

#include "core/display.h"

// `fitting` are the dialects in which the report is valid.
void otsc_likeness_add_report(otsc_likeness *likeness, const otsc_catalog *catalog, uint8_t code,
                              otsc_dialect_set fitting);
// The display said "no such command" to a code that only the dialects in `knowing` have.
void otsc_likeness_add_refusal(otsc_likeness *likeness, const otsc_catalog *catalog, uint8_t code,
                               otsc_dialect_set knowing);

// Whether its reports contradict each of these dialects too often for it to be one of them.
bool otsc_is_stranger(const otsc_likeness *likeness, const otsc_catalog *catalog,
                      otsc_dialect_set allowed);

// Those of `allowed` whose own commands it has not refused markedly more than the others'.
otsc_dialect_set otsc_least_refused(const otsc_likeness *likeness, const otsc_catalog *catalog,
                                    otsc_dialect_set allowed);

#endif
